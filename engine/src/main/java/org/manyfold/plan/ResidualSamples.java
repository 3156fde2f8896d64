package org.manyfold.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What one search has looked at. A search is written as if results were at hand; where they are
 * not, it is broken off, and later run again from its start.
 */
final class ResidualSamples {
  /** Ends a search for now, or for good. */
  static final class Halt extends RuntimeException {
    private static final long serialVersionUID = 1;

    final Crossing.Verdict verdict;

    Halt(Crossing.Verdict verdict) {
      super(null, null, false, false);
      this.verdict = verdict;
    }
  }

  /** Gives the residuals for so many realizations at each value, or halts. */
  private final Function<Map<Double, Long>, List<Residual>> source;

  private final long budget;
  private final NavigableMap<Double, Residual> seen = new TreeMap<>();

  ResidualSamples(Function<Map<Double, Long>, List<Residual>> source, long budget) {
    this.source = source;
    this.budget = budget;
  }

  ResidualSamples copy() {
    ResidualSamples copy = new ResidualSamples(source, budget);
    copy.seen.putAll(seen);
    return copy;
  }

  /** Raises the realizations at some values to at least these counts, in one round. */
  void sample(Map<Double, Long> counts) {
    Map<Double, Long> raised = new TreeMap<>(counts);
    raised.entrySet().removeIf(count -> count.getValue() <= samples(count.getKey()));
    long more =
        raised.entrySet().stream()
            .mapToLong(count -> count.getValue() - samples(count.getKey()))
            .sum();
    if (!seen.isEmpty() && spent() + more > budget) {
      throw new Halt(Crossing.Verdict.MAX_REACHED);
    }
    source.apply(raised).forEach(residual -> seen.put(residual.at(), residual));
  }

  void sample(Collection<Double> values, long count) {
    sample(values.stream().distinct().collect(toMap(value -> value, value -> count)));
  }

  /** The residual at a value that has been looked at. Halts if it does not exist. */
  Residual at(double value) {
    Residual residual = requireNonNull(seen.get(value));
    if (Double.isNaN(residual.value() + residual.se())) {
      throw new Halt(Crossing.Verdict.UNDEFINED);
    }
    return residual;
  }

  long samples(double value) {
    Residual residual = seen.get(value);
    return residual == null ? 0 : residual.samples();
  }

  long spent() {
    return seen.values().stream().mapToLong(Residual::samples).sum();
  }

  long left() {
    return budget - spent();
  }

  Collection<Residual> all() {
    return seen.values();
  }

  /** Between two values, the neighbouring residuals whose signs are settled and opposite. */
  List<List<Residual>> brackets(double from, double to) {
    List<Residual> settled =
        seen.subMap(from, true, to, true).values().stream()
            .filter(residual -> residual.sign() != 0)
            .toList();
    return IntStream.range(1, settled.size())
        .filter(i -> settled.get(i - 1).sign() != settled.get(i).sign())
        .mapToObj(i -> settled.subList(i - 1, i + 1))
        .toList();
  }
}
