package org.manyfold.delay;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The times at which a path jumps, or one of its derivatives does. A delay passes each on, one
 * order up.
 */
final class Kinks {
  /** The order of the derivative that jumps, by time. */
  private final NavigableMap<Double, Integer> orders = new TreeMap<>();

  boolean isEmpty() {
    return orders.isEmpty();
  }

  void add(double time, int order) {
    orders.merge(time, order, Math::min);
  }

  void forgetBefore(double time) {
    while (!orders.isEmpty() && orders.firstKey() < time) {
      orders.pollFirstEntry();
    }
  }

  /** The lowest order near a time, or a given one if that is lower. */
  int orderAt(double time, double slack, int most) {
    int order = most;
    for (Map.Entry<Double, Integer> kink = orders.ceilingEntry(time - slack);
        kink != null && kink.getKey() <= time + slack;
        kink = orders.higherEntry(kink.getKey())) {
      order = Math.min(order, kink.getValue());
    }
    return order;
  }

  /**
   * The share of the way between two times at which the first lies, apart from both ends; else
   * infinity.
   */
  double firstBetween(double from, double to, double slack) {
    Double kink = from < to ? orders.higherKey(from + slack) : orders.lowerKey(from - slack);
    return kink != null && Math.abs(kink - from) < Math.abs(to - from) - slack
        ? (kink - from) / (to - from)
        : Double.POSITIVE_INFINITY;
  }

  void addAll(Kinks others) {
    orders.putAll(others.orders);
  }

  void save(DataOutput out) throws IOException {
    out.writeInt(orders.size());
    for (Map.Entry<Double, Integer> kink : orders.entrySet()) {
      out.writeDouble(kink.getKey());
      out.writeInt(kink.getValue());
    }
  }

  void restore(ByteBuffer in) {
    for (int left = in.getInt(); left > 0; left--) {
      add(in.getDouble(), in.getInt());
    }
  }
}
