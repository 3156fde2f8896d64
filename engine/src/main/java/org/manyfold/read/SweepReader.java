package org.manyfold.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.input.Entry;
import org.manyfold.input.InputException;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.Place;
import org.manyfold.input.Words;
import org.manyfold.study.Point;
import org.manyfold.study.Sweep;
import org.manyfold.study.Sweep.Factor;

/**
 * Reads the sweep and the values from {@code --set}. The names come first, as the parameters are
 * defined from them, and the values once the parameters are known.
 */
final class SweepReader {
  private static final List<String> SCATTER_KEYS = List.of("design", "points", "ranges", "file");

  /**
   * A factor whose rows are still to be worked out.
   *
   * @param least gives a lower limit of their number, without making them
   */
  private record Planned(
      List<String> names,
      Place place,
      boolean scattered,
      Supplier<List<Point>> rows,
      IntSupplier least) {
    Planned(List<String> names, Place place, boolean scattered, Supplier<List<Point>> rows) {
      this(names, place, scattered, rows, () -> 1);
    }

    Planned withLeast(IntSupplier size) {
      return new Planned(names, place, scattered, rows, size);
    }
  }

  private final Reading reading;
  private final List<Planned> planned = new ArrayList<>();
  private final Map<String, Entry> fixed = new LinkedHashMap<>();

  SweepReader(Reading reading) {
    this.reading = reading;
  }

  /**
   * Reads the names.
   *
   * @param pointsFile gives the text of the file that an entry names
   */
  void plan(Entry sweep, Function<Entry, String> pointsFile) {
    Map<String, Entry> scatter = new HashMap<>();
    sweep.entries().forEach(entry -> scatter.put(Words.fold(entry.key().text()), entry));
    Entry file = scatter.get("file");
    boolean design = scatter.containsKey("design") || scatter.containsKey("ranges");
    if (design && file != null) {
      throw file.key().error("a sweep has a design or a file, not both. Keep one.");
    }
    for (Entry entry : sweep.entries()) {
      String key = Words.fold(entry.key().text());
      if (key.equals("file")) {
        PointsFile points = new PointsFile(entry.text(), pointsFile.apply(entry), reading.numerics);
        add(new Planned(points.names(), entry.place(), true, points::rows));
      } else if (design && key.equals(scatter.containsKey("design") ? "design" : "ranges")) {
        Design points = new Design(reading, sweep, scatter);
        add(new Planned(points.names(), entry.place(), true, points::rows, points::size));
      } else if (!design || !SCATTER_KEYS.contains(key)) {
        add(
            axis(
                    Names.plain(entry.key()),
                    entry.key().place(),
                    () -> SweepValues.read(reading, entry))
                .withLeast(() -> SweepValues.size(reading, entry)));
      }
    }
  }

  private static Planned axis(String name, Place place, Supplier<List<Double>> values) {
    return new Planned(
        List.of(name),
        place,
        false,
        () -> values.get().stream().map(value -> new Point(value)).toList());
  }

  private void add(Planned factor) {
    for (String name : factor.names()) {
      if (names().containsKey(name)) {
        throw factor.place().error(Words.quote(name) + " is varied twice. Keep one of the two.");
      }
    }
    planned.add(factor);
  }

  /** One value for a parameter that is not swept changes the constant; all else is a sweep. */
  void set(String typedName, String text) {
    Place place = Place.of("--set " + Words.printable(typedName));
    String name = Names.plain(Entry.of(typedName.isBlank() ? "=" : typedName, place));
    List<Entry> values =
        Stream.of(text.split(",(?![^(]*\\))", -1)).map(value -> Entry.of(value, place)).toList();
    Planned axis = axis(name, place, () -> SweepValues.list(reading, values));
    int at =
        IntStream.range(0, planned.size())
            .filter(i -> planned.get(i).names().contains(name))
            .findFirst()
            .orElse(-1);
    if (at >= 0) {
      Planned rest = without(planned.get(at), name);
      planned.set(at, axis);
      if (!rest.names().isEmpty()) {
        planned.add(at, rest);
      }
    } else if (values.size() > 1) {
      planned.add(axis);
    } else {
      fixed.put(name, values.get(0));
    }
  }

  private static Planned without(Planned factor, String name) {
    List<Integer> kept =
        IntStream.range(0, factor.names().size())
            .filter(i -> !factor.names().get(i).equals(name))
            .boxed()
            .toList();
    return new Planned(
        kept.stream().map(factor.names()::get).toList(),
        factor.place(),
        true,
        () -> factor.rows().get().stream().map(row -> row.project(kept)).distinct().toList());
  }

  /** Adds the parameter of {@code find}, whose value here is only a stand-in. */
  void addSearched(Entry parameter, DoubleSupplier lowerEnd) {
    String name = Names.plain(parameter);
    if (fixed.containsKey(name)) {
      throw parameter.error(
          Words.quote(name)
              + " is what find varies, so --set cannot fix it. Change find.between instead.");
    }
    add(axis(name, parameter.place(), () -> List.of(lowerEnd.getAsDouble())));
  }

  Map<String, Place> names() {
    Map<String, Place> names = new LinkedHashMap<>();
    planned.forEach(factor -> factor.names().forEach(name -> names.put(name, factor.place())));
    return names;
  }

  Map<String, Entry> fixed() {
    return fixed;
  }

  private static void requireWithinLimit(Planned factor, double size) {
    if (size > Limits.POINTS) {
      throw factor
          .place()
          .error(
              "the sweep has "
                  + Numbers.rounded(size, 15)
                  + " points or more, and the limit is "
                  + Numbers.count(Limits.POINTS)
                  + ". Use fewer values, or design: sobol.");
    }
  }

  Sweep finish() {
    double least = 1;
    for (Planned factor : planned) {
      least *= reading.problems.attempt(factor.least()::getAsInt).orElse(1);
      requireWithinLimit(factor, least);
    }
    List<Factor> factors = new ArrayList<>();
    for (Planned factor : planned) {
      reading.problems.check(
          () -> factors.add(new Factor(factor.names(), factor.rows().get(), factor.scattered())));
      requireWithinLimit(factor, new Sweep(factors).size());
    }
    if (factors.size() < planned.size()) {
      throw InputException.consequence();
    }
    return new Sweep(factors);
  }
}
