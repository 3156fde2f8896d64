package org.manyfold.read;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Entry;
import org.manyfold.input.Section;
import org.manyfold.input.Words;
import org.manyfold.model.Scheme;
import org.manyfold.model.Tolerance;
import org.manyfold.model.Variable;
import org.manyfold.scheme.Schemes;

/** Reads {@code method.tolerance} and {@code method.absolute}. */
final class ToleranceReader {
  private static final double USUAL = 1e-8;

  private ToleranceReader() {}

  static Tolerance read(Reading reading, Section method, Scheme scheme) {
    for (String key : List.of("tolerance", "absolute")) {
      if (!scheme.isAdaptive() && method.has(key)) {
        throw method
            .need(key, "")
            .key()
            .error(
                "only an adaptive scheme has a tolerance. Add scheme: "
                    + Schemes.names(Scheme::isAdaptive)
                    + ", or remove this key.");
      }
    }
    Expr relative = method.get("tolerance").map(reading::constant).orElse(Expr.number(USUAL));
    method
        .get("tolerance")
        .ifPresent(
            entry ->
                reading.requirements.add(
                    entry,
                    relative,
                    value -> value >= 1e-14 && value <= 0.1,
                    "Give a value from 1e-14 to 0.1."));
    Map<String, Expr> absolute = new TreeMap<>();
    method.get("absolute").ifPresent(entry -> readFloors(reading, entry, absolute));
    if (!reading.variant.isFiner() || !scheme.isAdaptive()) {
      return new Tolerance(relative, absolute);
    }
    // What half the step would give.
    double tighter = Math.scalb(1.0, -scheme.order());
    absolute.replaceAll((name, floor) -> Algebra.multiply(tighter, floor));
    return new Tolerance(
        Expr.of(Op.MAX, Algebra.multiply(tighter, relative), Expr.number(1e-15)), absolute);
  }

  private static void readFloors(Reading reading, Entry entry, Map<String, Expr> floors) {
    List<String> states = reading.variables.stream().map(Variable::name).toList();
    if (!entry.isMapping()) {
      Expr floor = floor(reading, entry);
      states.forEach(state -> floors.put(state, floor));
      return;
    }
    for (Entry one : entry.entries()) {
      String name = Head.of(one).name();
      if (!states.contains(name)) {
        throw one.key()
            .error(Words.quote(name) + " has no equation. " + Words.suggest(name, states));
      }
      floors.put(name, floor(reading, one));
    }
  }

  private static Expr floor(Reading reading, Entry entry) {
    Expr floor = reading.constant(entry);

    reading.requirements.add(
        entry,
        floor,
        value -> value >= 0 && Double.isFinite(value),
        "Give an error of 0 or more, in the units of the state.");
    return floor;
  }
}
