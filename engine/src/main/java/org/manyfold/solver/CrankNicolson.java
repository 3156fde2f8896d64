package org.manyfold.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Loop;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/**
 * Implicit diffusion, in place, one axis after the other. With constant coefficients on a rectangle
 * that is Peaceman and Rachford's alternating-direction scheme.
 *
 * <p>A step along an axis is {@code 2 (I - r L)^-1 u - u}. The backward sweep gets u back from the
 * forward sweep's values, so the solve needs no second field.
 */
final class CrankNicolson {
  /** Variables in one loop, whose recurrences then overlap. */
  private static final int TOGETHER = 4;

  /** The solve of one variable along one axis. */
  private record AxisSolve(
      Variable variable,
      Space.Axis axis,
      Expr r,
      Buffer factors,
      Buffer forward,
      Buffer backward) {}

  private final CodegenContext context;
  private final Space space;
  private final List<AxisSolve> lines = new ArrayList<>();
  private final Set<AxisSolve> started = new HashSet<>();

  /** Variables that diffuse alike share their factors, which halves what a sweep loads. */
  private final Map<List<Object>, Buffer> factorsByMatrix = new HashMap<>();

  /**
   * Prepares the factors.
   *
   * @param share of a time step
   */
  CrankNicolson(CodegenContext context, double share) {
    this.context = context;
    space = context.model().space();
    for (int number = space.axes().size() - 1; number >= 0; number--) {
      for (Variable variable : context.model().variables()) {
        if (!variable.diffusivity().is(0)) {
          lines.add(line(variable, space.axes().get(number), share));
        }
      }
    }
  }

  private AxisSolve line(Variable variable, Space.Axis axis, double share) {
    Expr span = Algebra.multiply(share / 2, context.model().timing().step());
    Expr r =
        Algebra.divide(Algebra.multiply(variable.diffusivity(), span), Algebra.square(axis.step()));
    boolean fixed = isFixed(variable);
    Buffer factors =
        factorsByMatrix.computeIfAbsent(List.of(axis, r, fixed), unused -> factors(axis, r, fixed));
    return new AxisSolve(
        variable, axis, r, factors, context.layout().reals(), context.layout().reals());
  }

  private Buffer factors(Space.Axis axis, Expr r, boolean fixed) {
    int size = context.extent(axis.variable());
    int[] extents =
        IntStream.concat(
                r.free().stream().mapToInt(context::extent),
                IntStream.of(size, Tridiagonal.COLUMNS))
            .toArray();
    return context
        .constants()
        .table(
            List.of(r),
            point ->
                space
                    .over(r.free(), point)
                    .flatMapToDouble(
                        element ->
                            Arrays.stream(
                                Tridiagonal.factor(space, axis, fixed, size, element.value(r))))
                    .toArray(),
            extents);
  }

  private static boolean isFixed(Variable variable) {
    return !variable.boundary().equals(Expr.NULL);
  }

  private boolean hasSource(Variable variable) {
    return isFixed(variable) && !space.nodes();
  }

  /** Takes the first forward sweep into the loop that computes a value, where that is possible. */
  Value startSolving(ElementEmitter at, Variable variable, Value value) {
    Optional<AxisSolve> first =
        lines.stream().filter(line -> line.variable().equals(variable)).findFirst();
    if (first.isEmpty()
        || hasSource(variable)
        || first.get().axis().isPeriodic()
        || lines.size() > TOGETHER * space.axes().size()) {
      return value;
    }
    started.add(first.get());
    return forward(at, first.get(), value);
  }

  void addTo(Routine routine, StateVector states) {
    addTo(routine, states, lines, true);
  }

  /** The solve along one axis alone, of differences of states: they are 0 on a fixed boundary. */
  void addUnforced(Routine routine, StateVector states, Space.Axis axis, List<Variable> variables) {
    addTo(
        routine,
        states,
        lines.stream()
            .filter(line -> line.axis().equals(axis) && variables.contains(line.variable()))
            .toList(),
        false);
  }

  private void addTo(Routine routine, StateVector states, List<AxisSolve> chosen, boolean forced) {
    Map<List<Expr>, List<AxisSolve>> byLoops = new LinkedHashMap<>();
    for (AxisSolve line : chosen) {
      List<Expr> order = new ArrayList<>(line.variable().domain());
      order.remove(line.axis().variable());
      order.add(line.axis().variable());
      byLoops.computeIfAbsent(order, unused -> new ArrayList<>()).add(line);
    }
    byLoops.forEach(
        (order, all) -> {
          for (int start = 0; start < all.size(); start += TOGETHER) {
            addSolve(
                routine,
                states,
                order,
                all.subList(start, Math.min(all.size(), start + TOGETHER)),
                forced);
          }
        });
  }

  private void addSolve(
      Routine routine,
      StateVector states,
      List<Expr> order,
      List<AxisSolve> together,
      boolean forced) {
    List<Loop> loops = context.loops(order);
    Loop along = loops.get(loops.size() - 1);
    LoopBuilder builder = new LoopBuilder(context, routine, Bindings.NONE);
    List<LoopNest> nests = new ArrayList<>();
    BiConsumer<Loop, BiConsumer<ElementEmitter, AxisSolve>> sweep =
        (inner, body) -> {
          LoopNest nest =
              new LoopNest(
                  Stream.concat(loops.stream().limit(loops.size() - 1L), Stream.of(inner))
                      .toList());
          together.forEach(line -> body.accept(builder.element(nest, order), line));
          nests.add(nest);
        };
    Loop once = new Loop(along.variable(), 1, false);
    BiConsumer<ElementEmitter, AxisSolve> sources =
        forced ? (at, line) -> addSources(at, line, states.of(line.variable())) : (at, line) -> {};
    sweep.accept(once, sources);
    sweep.accept(
        along,
        (at, line) -> {
          if (!started.contains(line)) {
            at.store(
                states.of(line.variable()), forward(at, line, at.load(states.of(line.variable()))));
          }
        });
    sweep.accept(along.reversed(), (at, line) -> backward(at, line, states.of(line.variable())));
    if (together.get(0).axis().isPeriodic()) {
      sweep.accept(along, (at, line) -> wrap(at, line, states.of(line.variable())));
    }
    sweep.accept(once, sources);
    routine.addRowByRow(nests);
  }

  private Value factor(ElementEmitter at, AxisSolve line, int column) {
    List<Subscript> position = new ArrayList<>(at.subscripts(line.r().free()));
    position.addAll(at.subscripts(List.of(line.axis().variable())));
    position.add(Subscript.at(column));
    return at.nest().load(line.factors().at(position));
  }

  /** The first factor of a row is zero, so what the row before left in the carry does not count. */
  private Value forward(ElementEmitter at, AxisSolve line, Value value) {
    Value swept = at.load(line.forward()).fma(factor(at, line, Tridiagonal.FORWARD), value);
    at.store(line.forward(), swept);
    return swept;
  }

  private void backward(ElementEmitter at, AxisSolve line, Field field) {
    Expr axis = line.axis().variable();
    Value here = at.load(field);
    Value before = at.with(axis, at.subscripts(List.of(axis)).get(0).plus(-1)).load(field);
    Value twice =
        at.load(line.backward())
            .fma(
                factor(at, line, Tridiagonal.BACKWARD),
                here.times(factor(at, line, Tridiagonal.PIVOT)));
    at.store(line.backward(), twice);
    at.store(field, before.fma(factor(at, line, Tridiagonal.FORWARD), twice.minus(here)));
  }

  private void wrap(ElementEmitter at, AxisSolve line, Field field) {
    Value lastPivot = factor(end(at, line, true), line, Tridiagonal.PIVOT);
    Value ends = at.load(line.forward()).fma(lastPivot, at.load(line.backward()));
    at.store(field, ends.fma(factor(at, line, Tridiagonal.WRAP), at.load(field)));
  }

  /** What a fixed boundary feeds into the outermost cells in half a step. */
  private void addSources(ElementEmitter at, AxisSolve line, Field field) {
    for (boolean upper : new boolean[] {false, true}) {
      if (hasSource(line.variable()) && line.axis().side(upper) == Space.Boundary.FIXED) {
        Expr source =
            Algebra.multiply(
                Algebra.multiply(2, line.r()),
                space.onBoundary(line.variable().boundary(), line.axis(), upper));
        ElementEmitter end = end(at, line, upper);
        end.store(field, end.load(field).plus(at.value(source)));
      }
    }
  }

  private ElementEmitter end(ElementEmitter at, AxisSolve line, boolean upper) {
    Expr axis = line.axis().variable();
    return at.with(axis, Subscript.at(upper ? context.extent(axis) - 1 : 0));
  }
}
