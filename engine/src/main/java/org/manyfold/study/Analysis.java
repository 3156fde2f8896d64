package org.manyfold.study;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.TimeReduction;

/** What is measured in each realization and worked out for each point. */
public record Analysis(
    List<Quantity> measures,
    List<Outcome> outcomes,
    List<Quantity> derived,
    List<RecordSpec> records) {
  /** The study's own outcomes, then the built-in ones. */
  public List<String> outcomeNames() {
    return Stream.concat(outcomes.stream().map(Outcome::name), Outcome.BUILT_IN.stream()).toList();
  }

  public int outcomeNumber(String name) {
    return outcomeNames().indexOf(name);
  }

  public boolean stopsEarly() {
    return outcomes.stream().anyMatch(outcome -> !outcome.stop().is(0));
  }

  /** The stop rules, and the time reductions that depend on what happens between two samples. */
  public List<Expr> crossings() {
    return Stream.concat(
            outcomes.stream().map(Outcome::stop).filter(stop -> !stop.is(0)),
            find(Op.TIME_REDUCTION).stream()
                .filter(node -> TimeReduction.of(node).seesCrossings())
                .map(node -> node.arg(0)))
        .toList();
  }

  /** All that is evaluated during a realization or at its end. */
  public List<Expr> observed() {
    List<Expr> all = new ArrayList<>();
    measures.forEach(measure -> all.add(measure.expr()));
    outcomes.forEach(outcome -> all.addAll(List.of(outcome.stop(), outcome.end())));
    records.forEach(record -> all.add(record.expr()));
    return all;
  }

  /** The distinct nodes of one kind in all that is observed, inner ones first. */
  public List<Expr> find(Op kind) {
    return observed().stream().flatMap(e -> e.find(kind).stream()).distinct().toList();
  }
}
