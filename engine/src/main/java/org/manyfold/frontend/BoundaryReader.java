package org.manyfold.frontend;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Lexer;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.model.Space.Boundary;

/** Reads {@code space.boundary}: one for all sides, or by axis and side. */
final class BoundaryReader {
  /** The entries under {@code fixed} of one end of an axis. */
  record FixedSide(int axis, boolean upper, List<YamlNode> values) {}

  final List<FixedSide> fixed = new ArrayList<>();
  private final ReadContext context;
  private final YamlNode whole;
  private final Map<String, YamlNode> byAxis = new HashMap<>();

  BoundaryReader(ReadContext context, YamlNode whole, List<String> axes) {
    this.context = context;
    this.whole = whole;
    if (!whole.isMapping() || isFixed(whole)) {
      axes.forEach(axis -> byAxis.put(axis, whole));
      return;
    }
    for (YamlNode entry : whole.entries()) {
      String name = Lexer.canonicalName(entry.key().text().strip());
      if (!axes.contains(name)) {
        throw entry
            .key()
            .error(
                Words.quote(name)
                    + " is not an axis. Write boundary: {fixed: {u: 0}} for all sides, or name"
                    + " them, as in {"
                    + axes.get(0)
                    + ": {low: {fixed: {u: 1}}, high: outflow}}.");
      }
      byAxis.put(name, entry);
    }
  }

  private static boolean isFixed(YamlNode entry) {
    return entry.entries().stream().anyMatch(each -> Words.fold(each.key().text()).equals("fixed"));
  }

  /** The lower side of an axis and the upper one. What is not named has no flux. */
  List<Boundary> sides(String axis, int number) {
    YamlNode closed = YamlNode.of("no-flux", whole.location());
    YamlNode entry = byAxis.getOrDefault(axis, closed);
    if (!entry.isMapping() || isFixed(entry)) {
      return List.of(side(entry, number, false), side(entry, number, true));
    }
    YamlSection ends = context.section(entry, "low", "high");
    List<Boundary> sides =
        List.of(
            side(ends.get("low").orElse(closed), number, false),
            side(ends.get("high").orElse(closed), number, true));
    if (sides.contains(Boundary.PERIODIC) && sides.get(0) != sides.get(1)) {
      throw entry.key().error("periodic joins both ends of an axis. Write " + axis + ": periodic.");
    }
    return sides;
  }

  private Boundary side(YamlNode entry, int axis, boolean upper) {
    if (entry.isMapping()) {
      YamlNode values = context.section(entry, "fixed").need("fixed", "{u: 0}");
      if (!values.isMapping() && !values.isBlank()) {
        throw values.error("fixed takes a value for each state. Write it like fixed: {u: 1}.");
      }
      fixed.add(new FixedSide(axis, upper, values.entries()));
      return Boundary.FIXED;
    }
    if (Set.of("fixed", "inflow").contains(Words.fold(entry.text()))) {
      throw entry.error(
          "a fixed boundary needs its values. Write " + entry.key().text() + ": {fixed: {u: 0}}.");
    }
    return entry.keyword(List.of(Boundary.values()));
  }

  /** Gives each state that all fixed sides list one formula for its values on them. */
  static void defineValues(ReadContext context, List<FixedSide> sides, EquationReader equations) {
    Map<String, Expr> values = new HashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (FixedSide side : sides) {
      Expr here = context.space.isOnBoundary(context.space.axes().get(side.axis()), side.upper());
      for (YamlNode entry : side.values()) {
        context.diagnostics.check(
            () -> {
              String name = equations.state(entry.key());
              Expr value =
                  equations.value(
                      entry,
                      context.space.nodes()
                          ? ExpressionPosition.PROFILE
                          : ExpressionPosition.FORMULA);
              values.merge(name, value, (others, own) -> Algebra.choose(here, own, others));
              counts.merge(name, 1, Integer::sum);
            });
      }
    }
    values.forEach(
        (name, value) -> {
          if (Objects.equals(counts.get(name), sides.size())) {
            context.boundaries.put(
                name,
                reference -> Rewriter.substitute(value, equations.domain(name), reference.args()));
          }
        });
  }
}
