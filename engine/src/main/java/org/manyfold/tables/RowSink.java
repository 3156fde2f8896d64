package org.manyfold.tables;

import org.jspecify.annotations.Nullable;
import org.manyfold.study.Table;

/** Takes rows. A cell is a Long, a finite Double, a String or null, as its column says. */
@FunctionalInterface
public interface RowSink {
  void add(Table table, @Nullable Object[] row);
}
