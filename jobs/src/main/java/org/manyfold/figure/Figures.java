package org.manyfold.figure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Op;
import org.manyfold.input.Numbers;
import org.manyfold.store.Line;
import org.manyfold.store.Snapshot;
import org.manyfold.study.Analysis;
import org.manyfold.study.Effort;
import org.manyfold.study.Quantity;
import org.manyfold.study.Recording;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.text.Quoting;

/** The figures of a folder, the most telling first. Each table is read once. */
public final class Figures {
  /** The data of all figures together. */
  private static final long BYTES = 8_000_000;

  private static final int MOST_SKETCHES = 60;

  /** A picture of a field gets the room of this many other figures. */
  private static final int FIELD_SHARES = 12;

  private final Snapshot folder;
  private final Study study;
  private final Analysis analysis;
  private final Arrangement layout;
  private final long bytesEach;
  private @Nullable List<Figure> estimates;

  public Figures(Snapshot folder) {
    this.folder = folder;
    study = folder.study();
    analysis = study.analysis();
    layout = new Arrangement(folder, Table.OUTCOMES);
    int records =
        analysis.records().stream()
            .limit(MOST_SKETCHES)
            .mapToInt(record -> record.isField() ? FIELD_SHARES : 1)
            .sum();
    bytesEach =
        BYTES
            / (3
                + records
                + Math.min(MOST_SKETCHES, analysis.measures().size())
                + Math.min(MOST_SKETCHES, analysis.derived().size()));
  }

  private long cells() {
    return bytesEach / FigureJson.BYTES_PER_CELL;
  }

  /** The estimates: crossings, derived quantities, outcomes and measures. */
  public Stream<Figure> estimates() {
    if (estimates == null) {
      estimates =
          Stream.of(crossings(), derived(), outcomes(), measures())
              .flatMap(List::stream)
              .filter(figure -> !figure.isBlank() && figure.roles.containsKey(Figure.Role.X))
              .toList();
    }
    return estimates.stream();
  }

  public List<Figure> all() {
    return Stream.concat(estimates(), records().stream().filter(figure -> !figure.isBlank()))
        .toList();
  }

  /** Whether some quantities got no figure for want of room. */
  public boolean leavesOut() {
    return Stream.of(analysis.records(), analysis.measures(), analysis.derived())
        .anyMatch(list -> list.size() > MOST_SKETCHES);
  }

  /** A figure as the report's scripts read it. */
  public String json(Figure figure) {
    return FigureJson.write(figure, bytesEach);
  }

  private List<Figure> gather(
      Table table,
      Function<Line, ? extends List<? extends Sketch>> interested,
      Collection<? extends Sketch> sketches) {
    if (!sketches.isEmpty()) {
      folder.forEach(table, row -> interested.apply(row).forEach(sketch -> sketch.add(row)));
    }
    return sketches.stream().flatMap(sketch -> sketch.finish().stream()).toList();
  }

  private List<Figure> gather(Table table, List<? extends Sketch> sketches) {
    return gather(table, row -> sketches, sketches);
  }

  private Map<String, EstimateSketch> gatherEstimates(
      Table table, String key, String value, List<Quantity> quantities) {
    Map<String, EstimateSketch> sketches = new LinkedHashMap<>();
    quantities.stream()
        .limit(MOST_SKETCHES)
        .map(Quantity::name)
        .forEach(
            name -> {
              EstimateSketch sketch = new EstimateSketch(layout, name, value, cells());
              sketch.figure().label = table == Table.SUMMARY ? "mean of " + name : name;
              sketch.figure().select(table, key + " = " + Quoting.sqlText(name));
              sketches.put(name, sketch);
            });
    gather(
        table, row -> Stream.ofNullable(sketches.get(row.text(key))).toList(), sketches.values());
    return sketches;
  }

  private List<Figure> crossings() {
    Effort.Search search = study.effort().search();
    if (search == null) {
      return List.of();
    }
    EstimateSketch sketch =
        new EstimateSketch(
            new Arrangement(folder, Table.FOUND),
            search.parameter()
                + " at which "
                + search.target().name()
                + " = "
                + Numbers.exact(search.level()),
            "value",
            cells());
    sketch.figure().select(Table.FOUND, "");
    return gather(Table.FOUND, List.of(sketch));
  }

  /** An exact quantity named like {@code X_theory} is drawn into the figure of {@code X}. */
  private List<Figure> derived() {
    Map<String, EstimateSketch> sketches =
        gatherEstimates(Table.DERIVED, "quantity", "value", analysis.derived());
    for (Quantity quantity : analysis.derived()) {
      String name = quantity.name();
      EstimateSketch base = sketches.get(name.substring(0, Math.max(0, name.lastIndexOf('_'))));
      if (base != null
          && sketches.containsKey(name)
          && !quantity.expr().contains(Op.STATISTIC)
          && base.figure().kind == Figure.Kind.CURVE
          && !base.figure().roles.containsKey(Figure.Role.REFERENCE)
          && !base.figure().columns.contains(name)) {
        base.compareWith(requireNonNull(sketches.remove(name)));
      }
    }
    return sketches.values().stream().map(EstimateSketch::figure).toList();
  }

  private List<Figure> outcomes() {
    return analysis.outcomes().isEmpty()
        ? List.of()
        : gather(
            Table.OUTCOMES,
            List.of(new OutcomeSketch(layout, analysis.outcomeNames().size(), 2 * cells())));
  }

  private List<Figure> measures() {
    if (layout.size() == 1) {
      return gather(
          Table.RUNS,
          folder.rows(Table.SUMMARY).stream().limit(MOST_SKETCHES).map(SpreadSketch::new).toList());
    }
    return gatherEstimates(Table.SUMMARY, "measure", "mean", analysis.measures()).values().stream()
        .map(EstimateSketch::figure)
        .toList();
  }

  private List<Figure> records() {
    List<Recording> records = analysis.records().stream().limit(MOST_SKETCHES).toList();
    Map<String, List<Sketch>> byRecord = new LinkedHashMap<>();
    records.forEach(
        record -> byRecord.put(record.name(), new ArrayList<>(List.of(sketch(record)))));
    List<Recording> paths =
        records.stream()
            .filter(record -> record.kind() == Recording.Kind.PATH && !record.isField())
            .toList();
    if (paths.size() > 1
        && paths.get(0).settings().equals(paths.get(1).settings())
        && paths.get(0).times().equals(paths.get(1).times())) {
      Sketch phase = new PhaseSketch(paths.get(0).name(), paths.get(1).name(), layout, cells());
      paths.subList(0, 2).forEach(path -> requireNonNull(byRecord.get(path.name())).add(phase));
    }
    return records.stream()
        .map(record -> record.kind().table())
        .distinct()
        .flatMap(
            table -> {
              List<Sketch> own =
                  records.stream()
                      .filter(record -> record.kind().table() == table)
                      .flatMap(record -> requireNonNull(byRecord.get(record.name())).stream())
                      .distinct()
                      .sorted(Comparator.comparing(sketch -> sketch instanceof PhaseSketch))
                      .toList();
              return gather(table, row -> byRecord.getOrDefault(row.text("record"), List.of()), own)
                  .stream();
            })
        .toList();
  }

  private Sketch sketch(Recording record) {
    if (record.kind() == Recording.Kind.EXTREMA) {
      return new ExtremaSketch(record.name(), layout, cells());
    }
    return record.kind() == Recording.Kind.PATH && record.isField()
        ? new FieldSketch(study, record, layout, FIELD_SHARES * bytesEach)
        : new CurveSketch(study, record, layout, cells());
  }
}
