package org.manyfold.study;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Diagnostics;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.YamlNode;

/** Conditions on numbers, which have to hold at every point of the sweep. */
public final class Requirements {
  /** Says what is wrong at a point, or gives null. */
  @FunctionalInterface
  public interface Test {
    @Nullable String fault(Evaluator point);
  }

  private record Requirement(SourceLocation location, List<Integer> positions, Test test) {}

  /** On sizes and times. The others make sense only once these hold. */
  private final List<Requirement> basic = new ArrayList<>();

  private final List<Requirement> others = new ArrayList<>();
  private final Set<Integer> structural = new TreeSet<>();

  public void addBasic(SourceLocation location, List<Expr> inputs, Test test) {
    basic.add(new Requirement(location, positions(inputs), test));
    inputs.forEach(this::markStructural);
  }

  /** Adds a test whose inputs are the given ones and the structural parameters. */
  public void add(SourceLocation location, List<Expr> inputs, Test test) {
    others.add(new Requirement(location, positions(inputs), test));
  }

  /** Adds a test on one number. */
  public void add(YamlNode entry, Expr value, DoublePredicate good, String rule) {
    add(entry.location(), List.of(value), test(value, good, entry.key().text(), rule));
  }

  public static Test test(Expr value, DoublePredicate good, String what, String rule) {
    return point ->
        good.test(point.value(value))
            ? null
            : what + " is " + Numbers.exact(point.value(value)) + ". " + rule;
  }

  public static DoublePredicate wholeUpTo(double most) {
    return value -> value >= 1 && value <= most && value == Math.rint(value);
  }

  public static boolean isPositive(double value) {
    return value > 0 && Double.isFinite(value);
  }

  /** Notes that an expression decides a size or a schedule. */
  public void markStructural(Expr e) {
    structural.addAll(positions(List.of(e)));
  }

  public List<Integer> structural() {
    return List.copyOf(structural);
  }

  public static List<Integer> positions(List<Expr> inputs) {
    return inputs.stream()
        .flatMap(e -> e.find(Op.SWEPT).stream())
        .map(e -> (int) e.value())
        .distinct()
        .toList();
  }

  public void check(Sweep sweep, List<Point> points, Diagnostics diagnostics) {
    Map<List<Integer>, List<Point>> distinct = new HashMap<>();
    boolean sound = true;
    for (Requirement requirement : basic) {
      sound &= check(requirement, requirement.positions(), sweep, points, distinct, diagnostics);
    }
    for (Requirement requirement : sound ? others : List.<Requirement>of()) {
      List<Integer> positions =
          Stream.concat(requirement.positions().stream(), structural.stream())
              .distinct()
              .sorted()
              .toList();
      check(requirement, positions, sweep, points, distinct, diagnostics);
    }
  }

  private static boolean check(
      Requirement requirement,
      List<Integer> positions,
      Sweep sweep,
      List<Point> points,
      Map<List<Integer>, List<Point>> distinct,
      Diagnostics diagnostics) {
    for (Point point :
        distinct.computeIfAbsent(positions, unused -> differing(points, positions))) {
      String fault = requirement.test().fault(point.scope());
      if (fault != null) {
        diagnostics.add(
            requirement.location(),
            (positions.isEmpty() ? "" : "at " + sweep.describe(point) + ", ") + fault);
        return false;
      }
    }
    return true;
  }

  private static List<Point> differing(List<Point> points, List<Integer> positions) {
    if (positions.isEmpty() || positions.size() == points.get(0).size()) {
      return positions.isEmpty() ? points.subList(0, 1) : points;
    }
    Set<Point> seen = new HashSet<>();
    return points.stream().filter(point -> seen.add(point.project(positions))).toList();
  }
}
