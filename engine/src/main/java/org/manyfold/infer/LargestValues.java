package org.manyfold.infer;

import java.util.PriorityQueue;
import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;

/** The largest values of a measure, or with the sign -1 those of its negative. */
record LargestValues(int measure, double sign, int count, PriorityQueue<Double> values)
    implements Reduction<LargestValues> {
  LargestValues(int measure, double sign, int count) {
    this(measure, sign, count, new PriorityQueue<>());
  }

  @Override
  public void add(Tally tally, int from, int to) {
    for (int row = from; row < to; row++) {
      add(sign * tally.value(measure, row));
    }
  }

  private void add(double value) {
    if (!Double.isNaN(value) && (values.size() < count || value > values.element())) {
      values.add(value);
      if (values.size() > count) {
        values.remove();
      }
    }
  }

  @Override
  public void append(LargestValues later) {
    later.values.forEach(this::add);
  }
}
