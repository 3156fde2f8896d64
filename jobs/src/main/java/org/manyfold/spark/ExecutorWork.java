package org.manyfold.spark;

import java.io.Serializable;

/** What one Spark task does. */
interface ExecutorWork<T extends Serializable> extends Serializable {
  T run(ExecutorState executor);
}
