/** Rows and curves as text: for a terminal, and for spreadsheets. */
package org.manyfold.text;
