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
  static final Map<String, Consumer<Ledger>> ALL = new LinkedHashMap<>();

  static {
    each(
        "vilar-snr",
        "vilar-snr",
        (ledger, row) -> {
          ledger
              .at(Table.DERIVED, "R", "sigma", row.get("sigma"))
              .ifPresent(own -> own.agrees(row, "R"));
          ledger
              .at(Table.SUMMARY, "dB", "sigma", row.get("sigma"))
              .ifPresent(own -> own.agreesAsMean(row, "dB"));
        });
    ALL.put("vilar-paths", ledger -> {});
    each(
        "vilar-lattice",
        "vilar-lattice",
        (ledger, row) ->
            ledger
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
        (ledger, row) ->
            ledger
                .at(Table.OUTCOMES, "homogeneous", "eta", row.get("eta"))
                .ifPresent(own -> own.agreesAsShare(row, "phi")));
    each(
        "goryachev-wins",
        "goryachev-wins",
        (ledger, row) ->
            ledger
                .at(Table.OUTCOMES, "first", "sigma", row.get("sigma"), "a", row.get("a"))
                .ifPresent(own -> own.agreesAsShare(row, "p1")));
    each(
        "goryachev-turbulence",
        "goryachev-turbulence",
        (ledger, row) ->
            Stream.of("q2", "total")
                .forEach(
                    measure ->
                        ledger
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
        (ledger, row) ->
            Stream.of("P1", "P2", "M")
                .filter(state -> row.get("stable_set").startsWith(row.get("state")))
                .forEach(
                    state ->
                        ledger
                            .at(Table.OUTCOMES, state, "a", row.get("a"), "b", row.get("b"))
                            .ifPresent(own -> own.occurs(row.get("stable_set").contains(state)))));
    // Twice the half-width that these two studies ask for, which is 4 standard errors.
    ALL.put(
        "goryachev-even-odds",
        ledger -> {
          ledger.at(Table.FOUND, "a", "sigma", "0").orElseThrow().is(2.284, 0.004);
          ledger.at(Table.FOUND, "a", "sigma", "0.001").orElseThrow().is(2.177, 0.004);
        });
    ALL.put(
        "goryachev-triple-point",
        ledger -> ledger.at(Table.FOUND, "a", "sigma", "0").orElseThrow().is(1.64566, 0.001));
    each("tebaldi-cycles", "tebaldi-attractors", Expectations::tebaldi);
    ALL.put(
        "tebaldi-reduced",
        ledger ->
            Stream.of("4", "6", "12")
                .forEach(
                    n -> ledger.at(Table.SUMMARY, "difference", "n", n).orElseThrow().is(0, 1e-7)));
    each(
        "tebaldi-basins",
        "tebaldi-basins",
        (ledger, row) ->
            ledger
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

  private static void each(String study, String file, BiConsumer<Ledger, CSVRecord> comparison) {
    ALL.put(study, ledger -> Ledger.reference(file).forEach(row -> comparison.accept(ledger, row)));
  }

  private static void samanta(Ledger ledger, CSVRecord row) {
    if (List.of(row.get("K0"), row.get("alpha"), row.get("delta0"))
        .equals(List.of("1", "0.5", "1"))) {
      String[] point = {
        "epsilon",
        row.get("epsilon"),
        "correlated",
        row.get("noise").equals("correlated") ? "1" : "0"
      };
      ledger.at(Table.DERIVED, "variance", point).orElseThrow().agrees(row, "var_sim");
      ledger.at(Table.DERIVED, "correlation", point).orElseThrow().agrees(row, "corr_sim");
    }
  }

  private static void tebaldi(Ledger ledger, CSVRecord row) {
    Function<String, Ledger.Own> own =
        measure -> ledger.at(Table.SUMMARY, measure, "T", row.get("T")).orElseThrow();
    if (row.get("loops").isEmpty()) {
      own.apply("exponent").agreesAsMean(row, "lyapunov");
    } else {
      own.apply("exponent").is(0, 2e-5);
      own.apply("loops").is(Ledger.number(row, "loops"), 0);
      own.apply("period").is(Ledger.number(row, "period"), 0.01);
    }
  }
}
