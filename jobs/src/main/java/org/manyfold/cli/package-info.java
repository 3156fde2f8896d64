/** The command line. */
package org.manyfold.cli;
