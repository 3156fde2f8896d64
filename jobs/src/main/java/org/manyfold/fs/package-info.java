/** Files in a folder, on a local disk or behind any of Hadoop's file systems. */
package org.manyfold.fs;
