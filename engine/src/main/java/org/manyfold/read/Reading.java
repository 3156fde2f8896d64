package org.manyfold.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Scope;
import org.manyfold.input.Entry;
import org.manyfold.input.InputException;
import org.manyfold.input.Numbers;
import org.manyfold.input.Place;
import org.manyfold.input.Problems;
import org.manyfold.input.Section;
import org.manyfold.model.Clock;
import org.manyfold.model.Numerics;
import org.manyfold.model.Source;
import org.manyfold.model.Space;
import org.manyfold.model.Timing;
import org.manyfold.model.Variable;
import org.manyfold.study.Requirements;
import org.manyfold.study.Variant;

/** What the readers of a file's sections share. */
final class Reading {
  final Problems problems;
  final Variant variant;
  final Numerics numerics;
  final Names names;

  /** Kept apart, so that a measure may be named after the state that it measures. */
  final Names measures;

  final Names derived;
  final Requirements requirements = new Requirements();

  /** The noises, and the draws met so far. */
  final List<Source> sources = new ArrayList<>();

  final List<String> outcomes = new ArrayList<>();

  /** The states as written, once the equations are read. */
  final List<Variable> variables = new ArrayList<>();

  /** The values of states on a fixed boundary, as they are stored. */
  final Map<String, UnaryOperator<Expr>> boundaries = new HashMap<>();

  Space space = Space.NONE;
  boolean needsTangent;

  /** Whether part of the model could not be read, so that names may be missing. */
  boolean incomplete;

  private @Nullable Timing timing;

  Reading(Problems problems, Variant variant, Numerics numerics) {
    this.numerics = numerics;
    this.variant = variant;
    this.problems = problems;
    names = new Names(problems);
    measures = new Names(problems);
    derived = new Names(problems);
  }

  void setTiming(Timing known) {
    timing = known;
  }

  Timing timing() {
    if (timing == null) {
      throw InputException.consequence();
    }
    return timing;
  }

  Section section(Entry entry, String... keys) {
    return new Section(entry, problems, keys);
  }

  /** Reads each entry of a mapping on its own, so that one fault does not hide the next. */
  void each(Section section, String key, Consumer<Entry> reader) {
    problems.check(
        () -> section.entries(key).forEach(entry -> problems.check(() -> reader.accept(entry))));
  }

  Expr expression(Entry entry, Context context, List<Expr> indices) {
    return new Resolver(this, entry, context, indices).resolve();
  }

  Expr expression(Entry entry, Context context) {
    return expression(entry, context, List.of());
  }

  Expr constant(Entry entry) {
    return expression(entry, Context.CONSTANT);
  }

  /** A number that is the same at all points. */
  double number(Entry entry) {
    Expr e = constant(entry);
    if (e.contains(Op.SWEPT)) {
      throw entry.error(
          "this depends on the swept parameter "
              + e.find(Op.SWEPT).get(0)
              + ", but has to be the same at all points. Use a number.");
    }
    double value = Scope.of().value(e);
    if (!Double.isFinite(value)) {
      throw entry.error("this is " + value + ". Give a finite number.");
    }
    return value;
  }

  long count(Entry entry, long most) {
    double value = number(entry);
    if (!Requirements.wholeUpTo((double) most).test(value)) {
      throw entry.error(
          Numbers.exact(value)
              + " is not a count. Give a whole number from 1 to "
              + Numbers.count(most)
              + ".");
    }
    return (long) value;
  }

  /** Adds a test that needs the clock, and makes its inputs structural. */
  void requireOfClock(Place place, List<Expr> inputs, ClockTest test) {
    inputs.forEach(requirements::markStructural);
    Timing known = timing();
    requirements.add(place, inputs, point -> test.fault(point, new Clock(known, point)));
  }

  /** Says what is wrong at a point, or gives null. */
  @FunctionalInterface
  interface ClockTest {
    @Nullable String fault(Scope point, Clock clock);
  }
}
