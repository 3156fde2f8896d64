package org.manyfold.delay;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.manyfold.results.ByteCodec;

/**
 * The times at which a path jumps, or one of its derivatives does. A delay passes each on, one
 * order up.
 */
final class Kinks {
  /** In order, each with the order of the derivative that jumps. */
  private double[] times = new double[0];

  private int[] orders = new int[0];

  boolean isEmpty() {
    return times.length == 0;
  }

  /** The number of kinks before a time. */
  private int before(double time) {
    int found = Arrays.binarySearch(times, time);
    return found < 0 ? -found - 1 : found;
  }

  void add(double time, int order) {
    int place = before(time);
    if (place < times.length && times[place] == time) {
      orders[place] = Math.min(orders[place], order);
      return;
    }
    times = Arrays.copyOf(times, times.length + 1);
    orders = Arrays.copyOf(orders, times.length);
    System.arraycopy(times, place, times, place + 1, times.length - place - 1);
    System.arraycopy(orders, place, orders, place + 1, times.length - place - 1);
    times[place] = time;
    orders[place] = order;
  }

  void forgetBefore(double time) {
    if (!isEmpty() && times[0] < time) {
      orders = Arrays.copyOfRange(orders, before(time), times.length);
      times = Arrays.copyOfRange(times, before(time), times.length);
    }
  }

  /** The lowest order near a time, or a given one if that is lower. */
  int orderAt(double time, double slack, int most) {
    int order = most;
    for (int i = before(time - slack); i < times.length && times[i] <= time + slack; i++) {
      order = Math.min(order, orders[i]);
    }
    return order;
  }

  /**
   * The share of the way between two times at which the first lies, apart from both ends; else
   * infinity.
   */
  double firstBetween(double from, double to, double slack) {
    int i = from < to ? before(Math.nextUp(from + slack)) : before(from - slack) - 1;
    return i >= 0 && i < times.length && Math.abs(times[i] - from) < Math.abs(to - from) - slack
        ? (times[i] - from) / (to - from)
        : Double.POSITIVE_INFINITY;
  }

  void copyFrom(Kinks others) {
    times = others.times.clone();
    orders = others.orders.clone();
  }

  void save(DataOutput out) throws IOException {
    ByteCodec.writeDoubles(out, times);
    for (int order : orders) {
      out.writeInt(order);
    }
  }

  void restore(ByteBuffer in) {
    times = ByteCodec.readDoubles(in);
    orders = IntStream.generate(in::getInt).limit(times.length).toArray();
  }
}
