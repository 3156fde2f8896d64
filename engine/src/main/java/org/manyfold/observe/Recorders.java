package org.manyfold.observe;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Group;
import org.manyfold.lower.Build;
import org.manyfold.model.Clock;
import org.manyfold.model.Revision;
import org.manyfold.study.Recording;
import org.manyfold.study.Schedule;

/** The five kinds of record. */
final class Recorders {
  private final Looks looks;
  private final Build build;
  private final Recording record;
  private final int number;
  private final Look look;
  private final Schedule schedule;
  private final Buffer probe;
  private final int notebook;

  private Recorders(Looks looks, Recording record, int number) {
    this.looks = looks;
    this.record = record;
    this.number = number;
    build = looks.build();
    schedule = record.schedule(build.point(), build.clock());
    look = looks.at(schedule);
    probe = look.probe(record.expr());
    notebook = looks.newNotebook();
  }

  static Recorder create(Looks looks, Recording record, int number) {
    Recorders maker = new Recorders(looks, record, number);
    return switch (record.kind()) {
      case SERIES -> maker.series();
      case SPECTRUM -> maker.spectrum();
      case HISTOGRAM -> maker.histogram();
      case PATH -> maker.path();
      case EXTREMA -> maker.extrema();
    };
  }

  /** Takes one lane's values at the n-th sample. */
  @FunctionalInterface
  private interface Taker<T> {
    void take(T notes, Group group, int lane, long n);
  }

  /** Keeps notes for the runs that this record is about, and returns how to get at them. */
  private <T> Function<Run, T> keep(Class<T> type, Supplier<T> fresh, Taker<T> taker) {
    long realizations = record.realizations(build.point());
    look.afterEach(
        (group, runs, n) -> {
          for (int lane = 0; lane < group.live(); lane++) {
            if (runs[lane].realization() < realizations) {
              taker.take(runs[lane].notebook(notebook, type, fresh), group, lane, n);
            }
          }
        });
    return run -> run.notebook(notebook, type, fresh);
  }

  private Function<Run, double[]> keepAll() {
    int cells = probe.size();
    return keep(
        double[].class,
        () -> new double[(int) schedule.count() * cells],
        (values, group, lane, n) -> {
          for (int cell = 0; cell < cells; cell++) {
            values[(int) n * cells + cell] = group.get(probe, cell, lane);
          }
        });
  }

  private Recorder series() {
    Function<Run, double[]> values = keepAll();
    return (run, lastSample, sound) -> {
      if (sound || build.model().has(Revision.ABORTED_RUNS_KEPT)) {
        run.tally().average(number, values.apply(run), (int) schedule.before(lastSample + 1));
      }
    };
  }

  private Recorder path() {
    Function<Run, double[]> values = keepAll();
    long realizations = record.realizations(build.point());
    return (run, lastHealthy, sound) -> {
      if (run.realization() < realizations) {
        run.tally()
            .trace(
                number,
                run.realization(),
                Arrays.copyOf(
                    values.apply(run), (int) schedule.before(run.reached() + 1) * probe.size()));
      }
    };
  }

  private Recorder spectrum() {
    int length = record.segment(build.point(), build.clock());
    int frequencies = record.frequencies(build.point(), build.clock());
    Fourier fourier = new Fourier(length, record.isTapered());
    // A segment, then the sums of the squared amplitudes of the segments so far.
    Function<Run, double[]> notes =
        keep(
            double[].class,
            () -> new double[length + frequencies],
            (kept, group, lane, n) -> {
              kept[(int) (n % length)] = group.get(probe, 0, lane);
              if ((n + 1) % length == 0) {
                fourier.addSquaredAmplitudes(kept, kept, length, frequencies);
              }
            });
    double spacing = build.clock().timeOfSample(schedule.stride());
    return (run, lastSample, sound) -> {
      long segments = schedule.before(lastSample + 1) / length;
      if (sound && segments > 0) {
        double[] kept = notes.apply(run);
        double[] density = new double[frequencies];
        Arrays.setAll(
            density,
            k -> kept[length + k] * (2 * (k + 1) == length ? 1 : 2) * spacing / length / segments);
        run.tally().average(number, density, frequencies);
      }
    };
  }

  /**
   * Counts: below the range, in each bin, above it. Then the same as shares of the run's values.
   */
  private Recorder histogram() {
    int bins = record.bins(build.point());
    double[] edges = record.edges(build.point());
    int cells = probe.size();
    Function<Run, double[]> notes =
        keep(
            double[].class,
            () -> new double[2 * (bins + 2)],
            (counts, group, lane, n) -> {
              for (int cell = 0; cell < cells; cell++) {
                double value = group.get(probe, cell, lane);
                if (!Double.isNaN(value)) {
                  counts[bin(edges, value)]++;
                }
              }
            });
    return (run, lastSample, sound) -> {
      double[] counts = notes.apply(run);
      double total = Arrays.stream(counts).sum();
      if (sound && total > 0) {
        for (int bin = 0; bin < bins + 2; bin++) {
          counts[bins + 2 + bin] = counts[bin] / total;
        }
        run.tally().average(number, counts, counts.length);
      }
    };
  }

  /** From 1. A bin holds its lower edge, and the last its upper edge too, both up to rounding. */
  private static int bin(double[] edges, double value) {
    int bins = edges.length - 1;
    double range = edges[bins] - edges[0];
    double slack =
        Math.min(
            4 * Math.ulp(Math.max(Math.abs(edges[0]), Math.abs(edges[bins]))), 1e-6 * range / bins);
    // Next to an edge at zero there is no rounding to excuse, and the sign of a tiny value counts.
    IntPredicate reaches = edge -> value >= edges[edge] - (edges[edge] == 0 ? 0 : slack);
    if (!reaches.test(0) || value > edges[bins] + (edges[bins] == 0 ? 0 : slack)) {
      return value < edges[0] ? 0 : bins + 1;
    }
    int bin = Math.min(bins - 1, (int) ((value - edges[0]) * bins / range));
    return 1
        + (!reaches.test(bin) ? bin - 1 : bin < bins - 1 && reaches.test(bin + 1) ? bin + 1 : bin);
  }

  private record Extrema(Turns turns, DoubleStream.Builder found) {}

  /** Triples of time, value, and 1 for a maximum or 0 for a minimum. */
  private Recorder extrema() {
    Clock clock = build.clock();
    Supplier<Extrema> fresh =
        () -> {
          DoubleStream.Builder found = DoubleStream.builder();
          return new Extrema(
              new Turns(
                  looks.build().model(),
                  (maximum, position, value, doubt) ->
                      found
                          .add(clock.timeOfSample(schedule.sample(0)) + position * clock.interval())
                          .add(value)
                          .add(maximum ? 1 : 0)),
              found);
        };
    Function<Run, Extrema> notes =
        keep(
            Extrema.class,
            fresh,
            (kept, group, lane, n) -> kept.turns().add(group.get(probe, 0, lane)));
    long realizations = record.realizations(build.point());
    return (run, lastSample, sound) -> {
      if (sound && run.realization() < realizations) {
        run.tally().trace(number, run.realization(), notes.apply(run).found().build().toArray());
      }
    };
  }
}
