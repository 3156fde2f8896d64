/** Fans batches out over Spark's executors, and queries tables with Spark SQL. */
package org.manyfold.spark;
