/**
 * The finished work of a folder: files that any task may write, and the log of those that count.
 */
package org.manyfold.journal;
