/** Turns results into the rows of the tables. */
package org.manyfold.tables;
