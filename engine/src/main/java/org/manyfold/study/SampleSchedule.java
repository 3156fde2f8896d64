package org.manyfold.study;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.manyfold.model.TimeGrid;

/** The samples at which something looks: evenly spaced, or listed. */
public final class SampleSchedule {
  /** Later than any sample. */
  public static final long NEVER = Long.MAX_VALUE;

  private final long first;
  private final long stride;
  private final long count;
  private final long[] listed;

  private SampleSchedule(long first, long stride, long count, long[] listed) {
    this.first = first;
    this.stride = stride;
    this.count = count;
    this.listed = listed;
  }

  public static SampleSchedule every(long first, long stride, long last) {
    return new SampleSchedule(
        first, stride, last < first ? 0 : (last - first) / stride + 1, new long[0]);
  }

  /** The samples in the window (from, to]. */
  public static SampleSchedule window(TimeGrid timeGrid, double from, double to) {
    return every(timeGrid.sampleUpTo(from) + 1, 1, timeGrid.sampleUpTo(to));
  }

  public static SampleSchedule at(long... samples) {
    long[] sorted = Arrays.stream(samples).sorted().distinct().toArray();
    return new SampleSchedule(0, 1, sorted.length, sorted);
  }

  public long count() {
    return count;
  }

  public long stride() {
    return stride;
  }

  /** The n-th sample, from 0. */
  public long sample(long n) {
    return listed.length > 0 ? listed[(int) n] : first + n * stride;
  }

  /** How many of its samples come before this one. */
  public long before(long sample) {
    if (listed.length > 0) {
      int found = Arrays.binarySearch(listed, sample);
      return found >= 0 ? found : -found - 1;
    }
    if (sample <= first) {
      return 0;
    }
    return Math.min(count, stride == 1 ? sample - first : (sample - first - 1) / stride + 1);
  }

  /** Its first sample that is not before this one, or {@link #NEVER}. */
  public long next(long sample) {
    long n = before(sample);
    return n < count ? sample(n) : NEVER;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SampleSchedule that
        && first == that.first
        && stride == that.stride
        && count == that.count
        && Arrays.equals(listed, that.listed);
  }

  @Override
  public int hashCode() {
    return Objects.hash(first, stride, count, Arrays.hashCode(listed));
  }
}
