package org.manyfold.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVRecord;
import org.manyfold.study.Table;

/** What each bundled study is compared with. */
final class Expectations {
  static final Map<String, Consumer<ReferenceComparison>> ALL = new LinkedHashMap<>();

  static {
    each(
        "vilar-snr",
        "vilar-snr",
        (comparison, row) -> {
          comparison
              .at(Table.DERIVED, "R", "sigma", row.get("sigma"))
              .ifPresent(own -> own.agrees(row, "R"));
          comparison
              .at(Table.SUMMARY, "dB", "sigma", row.get("sigma"))
              .ifPresent(own -> own.agreesAsMean(row, "dB"));
        });
    ALL.put("vilar-paths", comparison -> {});
    each(
        "vilar-lattice",
        "vilar-lattice",
        (comparison, row) ->
            comparison
                .at(
                    Table.SUMMARY,
                    "sd_" + row.get("step"),
                    "sigma",
                    row.get("sigma"),
                    "eps",
                    row.get("epsilon"))
                .ifPresent(own -> own.agreesAsMean(row, "std_x")));
    each("samanta-fluctuations", "samanta", Expectations::samanta);
    each(
        "sieber-attractor-selection",
        "sieber-phi",
        (comparison, row) ->
            comparison
                .at(Table.OUTCOMES, "homogeneous", "eta", row.get("eta"))
                .ifPresent(own -> own.agreesAsShare(row, "phi")));
    each(
        "goryachev-wins",
        "goryachev-wins",
        (comparison, row) ->
            comparison
                .at(Table.OUTCOMES, "first", "sigma", row.get("sigma"), "a", row.get("a"))
                .ifPresent(own -> own.agreesAsShare(row, "p1")));
    each(
        "goryachev-turbulence",
        "goryachev-turbulence",
        (comparison, row) ->
            Stream.of("q2", "total")
                .forEach(
                    measure ->
                        comparison
                            .at(
                                Table.SUMMARY,
                                measure,
                                "sigma",
                                row.get("sigma"),
                                "a",
                                row.get("a"),
                                "pure",
                                row.get("init").equals("pure") ? "1" : "0")
                            .ifPresent(own -> own.agreesAsMean(row, measure))));
    each(
        "goryachev-domains",
        "goryachev-domains",
        (comparison, row) ->
            Stream.of("P1", "P2", "M")
                .filter(state -> row.get("stable_set").startsWith(row.get("state")))
                .forEach(
                    state ->
                        comparison
                            .at(Table.OUTCOMES, state, "a", row.get("a"), "b", row.get("b"))
                            .ifPresent(own -> own.occurs(row.get("stable_set").contains(state)))));
    // Twice the half-width that these two studies ask for, which is 4 standard errors.
    ALL.put(
        "goryachev-even-odds",
        comparison -> {
          comparison.at(Table.FOUND, "a", "sigma", "0").orElseThrow().is(2.284, 0.004);
          comparison.at(Table.FOUND, "a", "sigma", "0.001").orElseThrow().is(2.177, 0.004);
        });
    ALL.put(
        "goryachev-triple-point",
        comparison ->
            comparison.at(Table.FOUND, "a", "sigma", "0").orElseThrow().is(1.64566, 0.001));
    each("tebaldi-cycles", "tebaldi-attractors", Expectations::tebaldi);
    ALL.put(
        "tebaldi-reduced",
        comparison ->
            Stream.of("4", "6", "12")
                .forEach(
                    n ->
                        comparison
                            .at(Table.SUMMARY, "difference", "n", n)
                            .orElseThrow()
                            .is(0, 1e-7)));
    each(
        "tebaldi-basins",
        "tebaldi-basins",
        (comparison, row) ->
            comparison
                .at(
                    Table.OUTCOMES,
                    row.get("outcome"),
                    "sigma",
                    "0",
                    "remembered",
                    row.get("alpha_initial").equals("0") ? "0" : "1")
                .ifPresent(own -> own.agreesAsShare(row, "share")));
  }

  private Expectations() {}

  private static void each(
      String study, String file, BiConsumer<ReferenceComparison, CSVRecord> check) {
    ALL.put(
        study,
        comparison ->
            ReferenceComparison.reference(file).forEach(row -> check.accept(comparison, row)));
  }

  private static void samanta(ReferenceComparison comparison, CSVRecord row) {
    if (List.of(row.get("K0"), row.get("alpha"), row.get("delta0"))
        .equals(List.of("1", "0.5", "1"))) {
      String[] point = {
        "epsilon",
        row.get("epsilon"),
        "correlated",
        row.get("noise").equals("correlated") ? "1" : "0"
      };
      comparison.at(Table.DERIVED, "variance", point).orElseThrow().agrees(row, "var_sim");
      comparison.at(Table.DERIVED, "correlation", point).orElseThrow().agrees(row, "corr_sim");
    }
  }

  private static void tebaldi(ReferenceComparison comparison, CSVRecord row) {
    Function<String, ReferenceComparison.Own> own =
        measure -> comparison.at(Table.SUMMARY, measure, "T", row.get("T")).orElseThrow();
    if (row.get("loops").isEmpty()) {
      own.apply("exponent").agreesAsMean(row, "lyapunov");
    } else {
      own.apply("exponent").is(0, 2e-5);
      own.apply("loops").is(ReferenceComparison.number(row, "loops"), 0);
      own.apply("period").is(ReferenceComparison.number(row, "period"), 0.01);
    }
  }
}
