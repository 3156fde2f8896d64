package org.manyfold.frontend;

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
import org.manyfold.input.InputException;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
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
      SourceLocation location,
      boolean scattered,
      Supplier<List<Point>> rows,
      IntSupplier least) {
    Planned(
        List<String> names,
        SourceLocation location,
        boolean scattered,
        Supplier<List<Point>> rows) {
      this(names, location, scattered, rows, () -> 1);
    }

    Planned withLeast(IntSupplier size) {
      return new Planned(names, location, scattered, rows, size);
    }
  }

  private final ReadContext context;
  private final List<Planned> planned = new ArrayList<>();
  private final Map<String, YamlNode> fixed = new LinkedHashMap<>();

  SweepReader(ReadContext context) {
    this.context = context;
  }

  /**
   * Reads the names.
   *
   * @param pointsFile gives the text of the file that an entry names
   */
  void plan(YamlNode sweep, Function<YamlNode, String> pointsFile) {
    Map<String, YamlNode> scatter = new HashMap<>();
    sweep.entries().forEach(entry -> scatter.put(Words.fold(entry.key().text()), entry));
    YamlNode file = scatter.get("file");
    boolean design = scatter.containsKey("design") || scatter.containsKey("ranges");
    if (design && file != null) {
      throw file.key().error("a sweep has a design or a file, not both. Keep one.");
    }
    for (YamlNode entry : sweep.entries()) {
      String key = Words.fold(entry.key().text());
      if (key.equals("file")) {
        PointsFile points = new PointsFile(entry.text(), pointsFile.apply(entry), context.numerics);
        add(new Planned(points.names(), entry.location(), true, points::rows));
      } else if (design && key.equals(scatter.containsKey("design") ? "design" : "ranges")) {
        SamplingDesign points = new SamplingDesign(context, sweep, scatter);
        add(new Planned(points.names(), entry.location(), true, points::rows, points::size));
      } else if (!design || !SCATTER_KEYS.contains(key)) {
        add(
            axis(
                    SymbolTable.plain(entry.key()),
                    entry.key().location(),
                    () -> SweepValues.read(context, entry))
                .withLeast(() -> SweepValues.size(context, entry)));
      }
    }
  }

  private static Planned axis(String name, SourceLocation location, Supplier<List<Double>> values) {
    return new Planned(
        List.of(name),
        location,
        false,
        () -> values.get().stream().map(value -> new Point(value)).toList());
  }

  private void add(Planned factor) {
    for (String name : factor.names()) {
      if (names().containsKey(name)) {
        throw factor.location().error(Words.quote(name) + " is varied twice. Keep one of the two.");
      }
    }
    planned.add(factor);
  }

  /** One value for a parameter that is not swept changes the constant; all else is a sweep. */
  void set(String typedName, String text) {
    SourceLocation location = SourceLocation.of("--set " + Words.printable(typedName));
    String name = SymbolTable.plain(YamlNode.of(typedName.isBlank() ? "=" : typedName, location));
    List<YamlNode> values =
        Stream.of(text.split(",(?![^(]*\\))", -1))
            .map(value -> YamlNode.of(value, location))
            .toList();
    Planned axis = axis(name, location, () -> SweepValues.list(context, values));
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
        factor.location(),
        true,
        () -> factor.rows().get().stream().map(row -> row.project(kept)).distinct().toList());
  }

  /** Adds the parameter of {@code find}, whose value here is only a stand-in. */
  void addSearched(YamlNode parameter, DoubleSupplier lowerEnd) {
    String name = SymbolTable.plain(parameter);
    if (fixed.containsKey(name)) {
      throw parameter.error(
          Words.quote(name)
              + " is what find varies, so --set cannot fix it. Change find.between instead.");
    }
    add(axis(name, parameter.location(), () -> List.of(lowerEnd.getAsDouble())));
  }

  Map<String, SourceLocation> names() {
    Map<String, SourceLocation> names = new LinkedHashMap<>();
    planned.forEach(factor -> factor.names().forEach(name -> names.put(name, factor.location())));
    return names;
  }

  Map<String, YamlNode> fixed() {
    return fixed;
  }

  private static void requireWithinLimit(Planned factor, double size) {
    if (size > Limits.POINTS) {
      throw factor
          .location()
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
      least *= context.diagnostics.attempt(factor.least()::getAsInt).orElse(1);
      requireWithinLimit(factor, least);
    }
    List<Factor> factors = new ArrayList<>();
    for (Planned factor : planned) {
      context.diagnostics.check(
          () -> factors.add(new Factor(factor.names(), factor.rows().get(), factor.scattered())));
      requireWithinLimit(factor, new Sweep(factors).size());
    }
    if (factors.size() < planned.size()) {
      throw InputException.consequence();
    }
    return new Sweep(factors);
  }
}
