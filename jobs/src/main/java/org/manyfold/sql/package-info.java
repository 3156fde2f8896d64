/** Spark SQL over the tables of result folders. */
package org.manyfold.sql;
