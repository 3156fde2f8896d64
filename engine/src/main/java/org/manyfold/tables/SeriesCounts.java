package org.manyfold.tables;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;
import org.manyfold.stats.Moments;

/** How many realizations have a value at each position of some averaged records. */
record SeriesCounts(Map<Integer, long[]> byRecord) implements Reduction<SeriesCounts> {
  @Override
  public void add(Tally tally, int from, int to) {
    // A tally that two ranges share counts in the first.
    if (from == 0) {
      byRecord.replaceAll(
          (record, counts) ->
              sum(
                  counts,
                  tally.averages().of(record).stream().mapToLong(Moments::count).toArray()));
    }
  }

  @Override
  public void append(SeriesCounts later) {
    later.byRecord.forEach((record, counts) -> byRecord.merge(record, counts, SeriesCounts::sum));
  }

  private static long[] sum(long[] a, long[] b) {
    long[] sum = Arrays.copyOf(a, Math.max(a.length, b.length));
    IntStream.range(0, b.length).forEach(position -> sum[position] += b[position]);
    return sum;
  }

  @Override
  public Tally.Detail detail() {
    return Tally.Detail.AVERAGES;
  }
}
