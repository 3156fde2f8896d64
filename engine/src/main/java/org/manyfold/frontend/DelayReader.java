package org.manyfold.frontend;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.manyfold.delay.History;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.LinearForm;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.model.Delays;
import org.manyfold.model.Model;
import org.manyfold.model.Space;
import org.manyfold.study.Requirements;

/** Reads {@code x(t - lag)}, and the keys {@code history} and {@code max_lag} that go with it. */
final class DelayReader {
  private static final Set<Op> NOT_KEPT = Set.of(Op.WHITE, Op.COLOURED, Op.DRAW, Op.WINDOW_MEAN);

  private final ReadContext context;

  /** With the place at which each is first written. */
  private final Map<Expr, SourceLocation> reads = new LinkedHashMap<>();

  DelayReader(ReadContext context) {
    this.context = context;
  }

  /** Whether a call is a state or a let at some time. */
  static boolean isDelay(FunctionCall call) {
    return hasPast(call.context, call.name())
        && call.written().size() == 1
        && call.written().get(0).kind() != SyntaxTree.Kind.KEYWORD
        && call.written().get(0).mentionsTime();
  }

  private static boolean hasPast(ReadContext context, String name) {
    return context.names.is(name, EquationReader.KIND) || context.names.is(name, "let");
  }

  /** A name, with or without subscripts, at a time on the user's clock. */
  Expr read(NameResolver resolver, SyntaxTree name, SyntaxTree clock) {
    SourceLocation place = resolver.place(name);
    Expr present = resolver.resolve(name);
    if (!hasPast(context, name.text())) {
      throw place.error(
          Words.quote(name.text())
              + " has no past, as only states and what is under let have. If you mean a product,"
              + " write * before the bracket.");
    }
    Expr time = sinceStart(resolver.resolve(clock));
    if (time.equals(Expr.TIME)) {
      return present;
    }
    if (time.containsAny(NOT_KEPT)) {
      throw place.error(
          "a noise or a draw stands in this lag. Give the lag an equation of its own, or draw it"
              + " under parameters.");
    }
    if (present.containsAny(NOT_KEPT)
        || present.find(Op.STORED).stream()
            .anyMatch(kept -> !context.names.is(kept.name(), ParameterReader.KIND))) {
      throw place.error(
          "the past of noises, draws, counts and window means is not kept, and "
              + name.text()
              + " involves one. Keep it in a state, and delay that.");
    }
    return shifted(present, time, place);
  }

  /** In the form t - lag, if the lag is a constant. */
  private Expr sinceStart(Expr clock) {
    Expr now = context.onClock(Expr.TIME);
    Expr own = Rewriter.rewrite(clock, node -> node.equals(now) ? Expr.TIME : null);
    return lessConstant(own).orElse(context.sinceStart(clock));
  }

  private static Optional<Expr> lessConstant(Expr time) {
    return LinearForm.split(time, Op.TIME)
        .filter(form -> !form.mixed() && form.of(Expr.TIME).is(1) && form.rest().isConstant())
        .map(
            form ->
                form.rest().op() == Op.NEGATE ? form.rest().arg(0) : Algebra.negate(form.rest()))
        .map(
            lag ->
                lag.free().isEmpty() && !lag.contains(Op.SWEPT) && Evaluator.of().value(lag) == 0
                    ? Expr.TIME
                    : Algebra.subtract(Expr.TIME, lag));
  }

  private Expr shifted(Expr e, Expr time, SourceLocation place) {
    return Rewriter.rewrite(
        e,
        node ->
            switch (node.op()) {
              case TIME -> time;
              case STATE -> read(node, time, place);
              case DELAYED -> {
                Expr earlier = shifted(node.arg(0), time, place);
                yield read(Delays.state(node), lessConstant(earlier).orElse(earlier), place);
              }
              default -> null;
            });
  }

  private Expr read(Expr state, Expr time, SourceLocation place) {
    Expr read = Delays.read(state, time);
    reads.putIfAbsent(read, place);
    // A sweep may start at no lag, where the calculus and the Jacobian have to see the state
    // itself.
    return read.hasConstantLag() && time.contains(Op.SWEPT) && time.free().isEmpty()
        ? Algebra.choose(Expr.of(Op.EQUAL, time.arg(1), Expr.ZERO), state, read)
        : read;
  }

  /** Once all expressions of the study are read. */
  Delays finish(YamlSection model, EquationReader equations) {
    Optional<YamlNode> stated = model.get("max-lag");
    Expr maxLag = stated.map(context::constant).orElse(Expr.NULL);
    stated.ifPresent(
        entry ->
            context.requirements.add(
                entry, maxLag, Requirements::isPositive, "Give a positive time."));
    reads.forEach(
        (read, place) -> {
          if (read.hasConstantLag()) {
            requireLag(read.arg(0).arg(1), place, equations.isMap());
          } else if (stated.isEmpty() && !model.isMisspelt("max-lag")) {
            throw place.error(
                read.name()
                    + " is read here at a lag that is not constant. Say how long it can get, as in"
                    + " max_lag: 10 under model. If you mean a product, write "
                    + read.name()
                    + "*(...).");
          }
        });
    Map<String, Expr> histories = new TreeMap<>();
    context.each(
        model,
        "history",
        entry -> {
          String name = equations.state(entry.key());
          if (reads.keySet().stream().noneMatch(read -> read.name().equals(name))) {
            if (reads.isEmpty() && context.diagnostics.isEmpty()) {
              throw entry
                  .key()
                  .error(
                      "nothing is read at an earlier time, so a history has no effect. Write a"
                          + " delay like "
                          + name
                          + "(t - 1), or remove it.");
            }
          } else {
            histories.put(name, equations.value(entry, ExpressionPosition.HISTORY));
          }
        });
    return new Delays(List.copyOf(reads.keySet()), histories, maxLag);
  }

  private void requireLag(Expr lag, SourceLocation place, boolean map) {
    Space space = context.space;
    context.requirements.add(
        place,
        List.of(lag),
        point ->
            Delays.values(lag, space, point)
                .filter(
                    value ->
                        !(value >= 0)
                            || Double.isInfinite(value)
                            || (map && value != Math.rint(value)))
                .mapToObj(
                    value ->
                        "the lag is "
                            + Numbers.exact(value)
                            + ". "
                            + (value > 0 && map
                                ? "In a map it counts steps, so give a whole number."
                                : "Only the past can be read: write t - lag, with a finite lag of 0"
                                    + " or more."))
                .findFirst()
                .orElse(null));
  }

  /** Refuses a past that no heap would hold. */
  void requireRoom(Model model) {
    Delays delays = model.delays();
    reads.values().stream()
        .findFirst()
        .ifPresent(
            place ->
                context.requirements.add(
                    place,
                    delays.lags(),
                    point -> {
                      double values =
                          History.values(model, point, delays.longestLag(model.space(), point));
                      return values > Limits.HISTORY_VALUES
                          ? "the past that each realization keeps for its lag takes "
                              + Numbers.bytes(values * Double.BYTES)
                              + ", and the limit is "
                              + Numbers.bytes((double) Limits.HISTORY_VALUES * Double.BYTES)
                              + ". Use a shorter lag or a longer step."
                          : null;
                    }));
  }
}
