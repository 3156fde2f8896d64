package org.manyfold.plan;

/** Where a quantity crosses its level. What is not known is NaN. */
public record Crossing(double value, double low, double high, long samples, Verdict verdict) {
  /** How a search ended. */
  public enum Verdict {
    FOUND,
    ONE_OF_SEVERAL,
    NO_CROSSING,
    /** At some values the runs could not tell on which side of the level the quantity lies. */
    NOT_SETTLED,
    /** The sign changes through infinity. The interval holds that place. */
    POLE,
    /** The budget ran out first; the interval is the best known. */
    MAX_REACHED,
    /** The quantity has no value where it was needed. */
    UNDEFINED,
    UNFINISHED
  }

  Crossing amongOthers() {
    return verdict == Verdict.FOUND
        ? new Crossing(value, low, high, samples, Verdict.ONE_OF_SEVERAL)
        : this;
  }

  static Crossing none(long samples, Verdict verdict) {
    return new Crossing(Double.NaN, Double.NaN, Double.NaN, samples, verdict);
  }
}
