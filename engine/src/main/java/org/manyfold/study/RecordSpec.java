package org.manyfold.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.model.TimeGrid;

/**
 * One entry of {@code record}.
 *
 * @param settings by key; those that are left out are absent
 * @param times the times of snapshots, if a path names them
 * @param quantiles the levels of the bands of a series
 */
public record RecordSpec(
    String name,
    Kind kind,
    Expr expr,
    Map<String, Expr> settings,
    List<Expr> times,
    List<Expr> quantiles) {
  /** What is kept. The first three are averages over the realizations of a point. */
  public enum Kind {
    SERIES(Table.SERIES),
    SPECTRUM(Table.SPECTRA),
    HISTOGRAM(Table.HISTOGRAMS),
    PATH(Table.PATHS),
    EXTREMA(Table.EXTREMA),
    /** Its expression is the time at which its condition first holds. */
    SURVIVAL(Table.SURVIVAL);

    private final Table table;

    Kind(Table table) {
      this.table = table;
    }

    public Table table() {
      return table;
    }

    public boolean isAverage() {
      return compareTo(HISTOGRAM) <= 0;
    }
  }

  /** Those that it fills. */
  public List<Table> tables() {
    return quantiles.isEmpty() ? List.of(kind.table()) : List.of(kind.table(), Table.BANDS);
  }

  public double setting(String key, Evaluator point, double otherwise) {
    Expr setting = settings.get(key);
    return setting == null ? otherwise : point.value(setting);
  }

  public Expr setting(String key, Expr otherwise) {
    return settings.getOrDefault(key, otherwise);
  }

  public boolean isField() {
    return !expr.free().isEmpty();
  }

  /** How many realizations of a point, counted from the first, it looks at. */
  public long realizations(Evaluator point) {
    return kind == Kind.SERIES
        ? Limits.REALIZATIONS
        : (long)
            setting("realizations", point, kind == Kind.PATH ? 1 : (double) Limits.REALIZATIONS);
  }

  /** How many of them a series keeps singly, for its bands. */
  public long banded(Evaluator point) {
    return (long) setting("realizations", point, 0);
  }

  /** The levels of its bands, in ascending order. A search may try some that are out of range. */
  public double[] levels(Evaluator point) {
    return quantiles.stream()
        .mapToDouble(point::value)
        .filter(level -> level > 0 && level < 1)
        .sorted()
        .distinct()
        .toArray();
  }

  public int bins(Evaluator point) {
    return (int) setting("bins", point, 50);
  }

  /** The edges of a histogram's bins, worked out in decimal as a user would write them. */
  public double[] edges(Evaluator point) {
    BigDecimal low = Numbers.decimal(setting("low", point, 0));
    BigDecimal range = Numbers.decimal(setting("high", point, 1)).subtract(low);
    BigDecimal bins = BigDecimal.valueOf(bins(point));
    return IntStream.rangeClosed(0, bins(point))
        .mapToDouble(
            i ->
                low.add(range.multiply(BigDecimal.valueOf(i)).divide(bins, MathContext.DECIMAL128))
                    .doubleValue())
        .toArray();
  }

  /** Whether a spectrum has Hann's window rather than the rectangular one. */
  public boolean isTapered() {
    return settings.containsKey("window");
  }

  /**
   * The samples at which it looks. Series, paths and survival include the sample at {@code from}.
   */
  public SampleSchedule schedule(Evaluator point, TimeGrid timeGrid) {
    if (!times.isEmpty()) {
      return SampleSchedule.at(
          times.stream().mapToLong(time -> timeGrid.sampleUpTo(point.value(time))).toArray());
    }
    long stride = Math.round(setting("every", point, timeGrid.interval()) / timeGrid.interval());
    double from = setting("from", point, 0);
    long last = timeGrid.sampleUpTo(setting("to", point, Double.POSITIVE_INFINITY));
    long start = timeGrid.sampleUpTo(from);
    boolean onFrom = from == 0 || TimeGrid.divides(timeGrid.interval(), from);
    boolean closed = kind == Kind.SERIES || kind == Kind.PATH || kind == Kind.SURVIVAL;
    return SampleSchedule.every(closed ? start + (onFrom ? 0 : 1) : start + stride, stride, last);
  }

  /** The number of samples in one segment of a spectrum. */
  public int segment(Evaluator point, TimeGrid timeGrid) {
    SampleSchedule schedule = schedule(point, timeGrid);
    double spacing = schedule.stride() * timeGrid.interval();
    return (int) Math.round(setting("segment", point, schedule.count() * spacing) / spacing);
  }

  /** The number of frequencies of a spectrum, which start at one cycle per segment. */
  public int frequencies(Evaluator point, TimeGrid timeGrid) {
    int segment = segment(point, timeGrid);
    double length = timeGrid.timeOfSample(segment * schedule(point, timeGrid).stride());
    double highest = setting("max-frequency", point, Double.POSITIVE_INFINITY);
    return (int) Math.min(Math.floor(segment / 2.0), Math.floor(highest * length * (1 + 1e-14)));
  }
}
