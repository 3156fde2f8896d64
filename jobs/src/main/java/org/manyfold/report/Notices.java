package org.manyfold.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.store.Line;
import org.manyfold.store.Snapshot;
import org.manyfold.store.Standing;
import org.manyfold.study.Outcome;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.text.Quoting;

/** What a reader has to know before trusting the numbers of a folder. */
public final class Notices {
  private static final int EXAMPLES = 3;

  private final Snapshot folder;
  private final Study study;
  private final String location;
  private final List<String> warnings = new ArrayList<>();

  /** Reads the tables; {@code location} is the folder as it is to appear in commands. */
  public Notices(Snapshot folder, String location) {
    this.folder = folder;
    this.location = Quoting.shell(location);
    study = folder.study();
    warnings.addAll(ofStanding(folder));
    addOutcomes();
    addMissingValues();
    addVerdicts(Table.EFFORT, Set.of("met", "no spread"), "The precision is not met");
    if (study.isRandom()) {
      addVerdicts(
          Table.EFFORT,
          Set.of("met", "max reached", "not met"),
          "All realizations agree, so the error is unknown,");
    }
    addVerdicts(Table.FOUND, Set.of("found"), "The search has no single, located crossing");
    if (folder.manifest().releases().size() > 1) {
      warnings.add(
          "Several releases have run in this folder: "
              + Words.printable(String.join(", ", folder.manifest().releases()))
              + ". To repeat its bits in a new folder, use the first of them.");
    }
  }

  /** Those that need no table. */
  public static List<String> ofStanding(Snapshot folder) {
    Standing standing = folder.standing();
    List<String> lines = new ArrayList<>();
    if (folder.isPartial()) {
      lines.add(
          "These results are partial: "
              + Numbers.count(standing.finished(), "realization")
              + " finished, and at least "
              + Numbers.count(standing.missing())
              + " to go. Short runs finish first, so they may also be biased. Run the same command"
              + " again to go on.");
    }
    standing
        .damaged()
        .forEach(
            file ->
                lines.add(
                    file + " is damaged or missing. Run the same command again to restore it."));
    return lines;
  }

  public List<String> warnings() {
    return warnings;
  }

  private void addOutcomes() {
    Map<String, Long> counts = new HashMap<>();
    folder.forEach(
        Table.OUTCOMES, row -> counts.merge(row.text("outcome"), row.whole("count"), Long::sum));
    String ofAll =
        " of "
            + Numbers.count(
                counts.values().stream().mapToLong(Long::longValue).sum(), "realization");
    for (String status : List.of(Outcome.DIVERGED, Outcome.FAILED)) {
      long count = counts.getOrDefault(status, 0L);
      if (count > 0) {
        folder.scan(
            Table.RUNS,
            row -> {
              boolean found = row.text("status").equals(status);
              if (found) {
                warnings.add(
                    Numbers.count(count)
                        + ofAll
                        + " "
                        + status
                        + ", and the means leave them out. The first: "
                        + Words.printable(row.text("reason")).replaceAll("\\.$", "")
                        + ". See it with: manyfold replay "
                        + location
                        + " --point "
                        + row.whole("point")
                        + " --realization "
                        + row.whole("realization")
                        + (study.model() == null ? " --jar JAR" : ""));
              }
              return !found;
            });
      }
    }
    long undecided = counts.getOrDefault(Outcome.UNDECIDED, 0L);
    if (undecided > 0 && !study.analysis().outcomes().isEmpty()) {
      warnings.add(Numbers.count(undecided) + ofAll + " met no outcome and count as undecided.");
    }
  }

  private void addMissingValues() {
    Map<String, Long> missing = new LinkedHashMap<>();
    folder.forEach(
        Table.SUMMARY, row -> missing.merge(row.text("measure"), row.whole("missing"), Long::sum));
    missing.values().removeIf(count -> count == 0);
    if (!missing.isEmpty()) {
      warnings.add(
          "Some measures are NULL, and their means are over the other realizations: "
              + missing.entrySet().stream()
                  .limit(2 * EXAMPLES)
                  .map(entry -> entry.getKey() + " in " + Numbers.count(entry.getValue()))
                  .collect(joining(", "))
              + (missing.size() > 2 * EXAMPLES ? ", and more." : "."));
    }
  }

  private void addVerdicts(Table table, Set<String> fine, String trouble) {
    Set<Long> points = new HashSet<>();
    List<String> examples = new ArrayList<>();
    folder.forEach(
        table,
        row -> {
          if (!fine.contains(row.text("verdict"))
              && points.add(row.whole("point"))
              && examples.size() < EXAMPLES) {
            examples.add(row.text("verdict") + where(table, row));
          }
        });
    if (!points.isEmpty()) {
      warnings.add(
          trouble
              + " at "
              + Numbers.count(points.size(), "point")
              + " ("
              + String.join("; ", examples)
              + "). See the table "
              + table.label()
              + ".");
    }
  }

  private String where(Table table, Line row) {
    List<String> names = table.parameters(study);
    return names.isEmpty()
        ? ""
        : " at "
            + names.stream()
                .map(name -> name + " = " + Numbers.rounded(row.real(name), 7))
                .collect(joining(", "));
  }

  /** The verdict of {@code verify}, if it has run. */
  public record Verdict(String text, boolean clean) {}

  public Optional<Verdict> verification() {
    List<Line> rows = folder.rows(Table.VERIFICATION);
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    List<Line> biased = rows.stream().filter(row -> row.text("verdict").equals("biased")).toList();
    long open = rows.stream().filter(row -> row.text("verdict").equals("too few runs")).count();
    String scope =
        Numbers.count(rows.size(), "comparison")
            + " ("
            + rows.stream().map(row -> row.text("refinement")).distinct().collect(joining(", "))
            + ") at "
            + Numbers.count(
                rows.stream().map(row -> row.whole("point")).distinct().count(), "point");
    String text =
        biased.isEmpty()
            ? "verify saw no bias in " + scope + "."
            : "verify found bias in "
                + biased.size()
                + " of "
                + scope
                + ": "
                + biased.stream()
                    .limit(EXAMPLES)
                    .map(
                        row ->
                            row.text("refinement")
                                + " moves "
                                + row.text("quantity")
                                + " by "
                                + Numbers.rounded(row.real("shift"), 3)
                                + where(Table.VERIFICATION, row))
                    .collect(joining("; "))
                + ".";
    return Optional.of(
        new Verdict(
            text
                + (open > 0
                    ? " For "
                        + open
                        + " there were too few runs to tell; give verify a larger --budget."
                    : ""),
            biased.isEmpty() && open == 0));
  }
}
