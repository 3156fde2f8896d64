package org.manyfold.study;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.manyfold.model.Numerics;

/**
 * Everything a study is read from. This is what travels to executors and what a result folder
 * keeps.
 *
 * @param points the text of the points file, if the sweep has one
 * @param tables the text of each file of data, by the name that the study gives it
 * @param settings the values given with {@code --set}, as typed
 * @param numerics those of the release that started its folder
 */
public record StudySource(
    String file,
    String text,
    @Nullable String points,
    Map<String, String> tables,
    Map<String, String> settings,
    @Nullable Long realizations,
    @Nullable Long seed,
    @Nullable External external,
    Numerics numerics)
    implements Serializable {
  /**
   * A Java class that stands in for the equations, and the names that it reports.
   *
   * @param checksum of its code
   */
  public record External(
      String className, String checksum, List<String> measures, List<String> outcomes)
      implements Serializable {}

  public static StudySource of(String file, String text) {
    return new StudySource(
        file, text, null, Map.of(), Map.of(), null, null, null, Numerics.CURRENT);
  }

  public StudySource withNumerics(Numerics other) {
    return new StudySource(
        file, text, points, tables, settings, realizations, seed, external, other);
  }

  public StudySource withPoints(String csv) {
    return new StudySource(
        file, text, csv, tables, settings, realizations, seed, external, numerics);
  }

  public StudySource withTable(String name, String csv) {
    Map<String, String> more = new TreeMap<>(tables);
    more.put(name, csv);
    return new StudySource(
        file, text, points, more, settings, realizations, seed, external, numerics);
  }

  public StudySource withSeed(long other) {
    return new StudySource(
        file, text, points, tables, settings, realizations, other, external, numerics);
  }

  public StudySource withFlags(
      Map<String, String> set, @Nullable Long count, @Nullable Long otherSeed) {
    return new StudySource(
        file, text, points, tables, new LinkedHashMap<>(set), count, otherSeed, external, numerics);
  }

  public StudySource withExternal(@Nullable External other) {
    return new StudySource(
        file, text, points, tables, settings, realizations, seed, other, numerics);
  }
}
