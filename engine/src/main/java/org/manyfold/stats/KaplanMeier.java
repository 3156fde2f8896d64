package org.manyfold.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The product-limit estimate of a survival curve at some times, from waits that ended in a passage
 * or were censored. At one time, passages come first.
 *
 * <p>Memory is bounded: once there are too many distinct times, all are rounded up to fewer digits,
 * though never past a time of the curve. That can only change the order of a passage and a
 * censoring that nearly tie, and does not depend on the order in which the waits arrive.
 */
public final class KaplanMeier {
  private static final int MOST_TIMES = 1 << 17;

  /**
   * The curve at one time.
   *
   * @param atRisk the waits that lasted at least so long
   * @param survival the chance of a longer wait; NaN beyond a last wait that was censored
   */
  public record Step(long atRisk, Estimate survival) {}

  private final double[] times;

  /** The passages and the censorings at each time. */
  private Map<Double, long[]> ends = new HashMap<>();

  private int droppedBits;

  /** For a curve at these times, in ascending order. */
  public KaplanMeier(double[] times) {
    this.times = times.clone();
  }

  /** A wait that ended at a time from 0 up to the last of the curve. */
  public void add(double time, boolean passed) {
    counts(time)[passed ? 0 : 1]++;
    while (ends.size() > MOST_TIMES + 2 * times.length) {
      Map<Double, long[]> finer = ends;
      ends = new HashMap<>(2 * finer.size());
      droppedBits += 2;
      finer.forEach(
          (at, theirs) -> {
            long[] counts = counts(at);
            counts[0] += theirs[0];
            counts[1] += theirs[1];
          });
    }
  }

  private long[] counts(double time) {
    long mask = (1L << droppedBits) - 1;
    double rounded = Double.longBitsToDouble((Double.doubleToLongBits(time) + mask) & ~mask);
    int found = Arrays.binarySearch(times, time);
    // Nor onto the next time of the curve, at which the wait would then count as at risk.
    double limit = found >= 0 ? time : Math.nextDown(times[-found - 1]);
    return ends.computeIfAbsent(Math.min(rounded, limit), unused -> new long[2]);
  }

  /** For so many waits in all, of which those that were not added outlasted the curve. */
  public List<Step> curve(long waits) {
    NavigableMap<Double, long[]> sorted = new TreeMap<>(ends);
    Product product = new Product(waits);
    List<Step> steps = new ArrayList<>();
    double before = Double.NEGATIVE_INFINITY;
    for (double time : times) {
      for (long[] counts : sorted.subMap(before, false, time, false).values()) {
        product.pass(counts[0]);
        product.censor(counts[1]);
      }
      long[] counts = ends.getOrDefault(time, new long[2]);
      long atRisk = product.left;
      product.pass(counts[0]);
      steps.add(new Step(atRisk, product.estimate()));
      product.censor(counts[1]);
      before = time;
    }
    return steps;
  }

  /** The estimate as time goes on. */
  private static final class Product {
    private long left;
    private double survival = 1;
    private double greenwood;

    /** Survival is the share that is left of so many, which only censoring lowers. */
    private double cohort;

    /** At the latest passage: the waits left, and the size of a plain sample that is as precise. */
    private long leftThen;

    private double effective;

    Product(long waits) {
      left = waits;
      leftThen = waits;
      cohort = (double) waits;
      effective = cohort;
    }

    void pass(long count) {
      if (count > 0) {
        greenwood += (double) count / left / (double) (left - count);
        left -= count;
        leftThen = left;
        survival = left / cohort;
        effective = left == 0 ? cohort : (1 - survival) / (survival * greenwood);
      }
    }

    void censor(long count) {
      if (count > 0) {
        left -= count;
        cohort = left / survival;
      }
    }

    /**
     * Wilson's interval for Greenwood's variance. That variance does not see the runs lost since
     * the latest passage, so the lower limit takes a sample that is smaller by their share.
     */
    Estimate estimate() {
      if (left == 0 && survival > 0) {
        return new Estimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
      }
      double fewer = left == leftThen ? effective : effective * left / leftThen;
      Estimate plain = Estimate.wilsonOfWeights(survival * effective, effective);
      return new Estimate(
          survival,
          plain.se(),
          Estimate.wilsonOfWeights(survival * fewer, fewer).low(),
          plain.high());
    }
  }
}
