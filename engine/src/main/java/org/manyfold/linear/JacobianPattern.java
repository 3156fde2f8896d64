package org.manyfold.linear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Sparsity;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseTerms;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;

/**
 * Which elements of the states each rate depends on. Elements are numbered through, state after
 * state. The Jacobian itself comes from {@link #product}, for a few directions that cover all
 * columns.
 */
public final class JacobianPattern {
  private static final String DIRECTION = "Jacobian's direction of ";

  private final Model model;
  private final Evaluator point;
  private final Map<String, Integer> firstElements = new HashMap<>();
  private final Map<Expr, List<Expr>> readers = new HashMap<>();
  private final Map<Expr, Optional<Sparsity>> sparsities = new HashMap<>();

  /** The columns of the parts that are the same in every row, such as a mean over space. */
  private final Map<Expr, int[]> global = new HashMap<>();

  private IntStream.Builder row = IntStream.builder();
  private final List<int[]> rows = new ArrayList<>();

  private JacobianPattern(Model model, Evaluator point) {
    this.model = model;
    this.point = point;
  }

  /** The component of a direction that belongs to a reference to a state. */
  public static Expr direction(Expr state) {
    return Expr.named(Op.STORED, DIRECTION + state.name(), state.args());
  }

  /** The change of a state's drift along that direction. */
  public static Expr product(Variable variable) {
    return Derivative.along(NoiseTerms.driftOf(variable.rate()), JacobianPattern::direction);
  }

  /** The columns of each row, in order. Empty if there are more entries than a limit. */
  public static Optional<int[][]> of(Model model, Evaluator point, long most) {
    return new JacobianPattern(model, point).rows(most);
  }

  private Optional<int[][]> rows(long most) {
    double count = 0;
    for (Variable variable : model.variables()) {
      firstElements.put(DIRECTION + variable.name(), (int) count);
      count += model.space().elements(variable.domain(), point);
    }
    long entries = (long) count;
    for (Variable variable : model.variables()) {
      Expr product = product(variable);
      Iterator<Evaluator> elements = model.space().over(variable.domain(), point).iterator();
      while (entries <= most && elements.hasNext()) {
        Evaluator scope = elements.next();
        rows.add(columns(() -> visit(product, scope)));
        entries += rows.get(rows.size() - 1).length;
      }
    }
    return entries > most ? Optional.empty() : Optional.of(rows.toArray(int[][]::new));
  }

  private int extent(Expr variable) {
    return model.space().extent(variable, point);
  }

  /** The outermost parts that read the direction: its components, sums and spatial operators. */
  private List<Expr> readers(Expr e) {
    List<Expr> found = readers.get(e);
    if (found == null) {
      List<Expr> inner =
          e.contains(Op.STORED)
              ? e.args().stream().flatMap(arg -> readers(arg).stream()).distinct().toList()
              : List.of();
      boolean own =
          e.op() == Op.STORED
              ? firstElements.containsKey(e.name())
              : !inner.isEmpty() && (e.op() == Op.SUM || Op.SPATIAL.contains(e.op()));
      found = own ? List.of(e) : inner;
      readers.put(e, found);
    }
    return found;
  }

  /** Those that some visits meet, in order. */
  private int[] columns(Runnable visits) {
    IntStream.Builder outer = row;
    row = IntStream.builder();
    visits.run();
    int[] met = row.build().sorted().toArray();
    row = outer;
    return IntStream.range(0, met.length)
        .filter(i -> i == 0 || met[i] != met[i - 1])
        .map(i -> met[i])
        .toArray();
  }

  private void visit(Expr whole, Evaluator scope) {
    for (Expr e : readers(whole)) {
      if (!e.free().isEmpty()) {
        visitReader(e, scope);
        continue;
      }
      int[] known = global.get(e);
      if (known == null) {
        known = columns(() -> visitReader(e, scope));
        global.put(e, known);
      }
      Arrays.stream(known).forEach(row);
    }
  }

  private void visitReader(Expr e, Evaluator scope) {
    switch (e.op()) {
      case STORED -> row.add(element(e, scope));
      case SUM ->
          sparsities
              .computeIfAbsent(e, Sparsity::of)
              .map(sparsity -> sparsity.terms(scope))
              .orElseGet(() -> IntStream.rangeClosed(1, extent(e.arg(0))))
              .forEach(j -> visit(e.arg(1), scope.with(e.arg(0), j)));
      case LAPLACIAN -> model.space().axes().forEach(axis -> visitNear(e, scope, axis, -1, 0, 1));
      case GRADIENT -> visitNear(e, scope, axisOf(e), -1, 1);
      case NEIGHBOUR -> visitNear(e, scope, axisOf(e), Space.shift(e));
      case PROBE -> visitProbe(e, scope, 0);
      default ->
          model
              .space()
              .over(model.space().variables(), scope)
              .forEach(cell -> visit(e.arg(0), cell));
    }
  }

  private Space.Axis axisOf(Expr operator) {
    return model.space().axes().get((int) operator.value());
  }

  private int element(Expr reference, Evaluator scope) {
    List<Expr> domain = model.variable(reference.name().substring(DIRECTION.length())).domain();
    int position = 0;
    for (int d = 0; d < domain.size(); d++) {
      position =
          position * extent(domain.get(d))
              + (int) scope.value(reference.arg(d))
              - (domain.get(d).op() == Op.INDEX ? 1 : 0);
    }
    return requireNonNull(firstElements.get(reference.name())) + position;
  }

  private void visitNear(Expr operator, Evaluator scope, Space.Axis axis, int... shifts) {
    int here = (int) scope.value(axis.variable());
    IntStream.of(shifts)
        .flatMap(shift -> cellsBehind(axis, here + shift))
        .forEach(cell -> visit(operator.arg(0), scope.with(axis.variable(), cell)));
  }

  private void visitProbe(Expr probe, Evaluator scope, int number) {
    if (number == model.space().axes().size()) {
      visit(probe.arg(0), scope);
      return;
    }
    Space.Axis axis = model.space().axes().get(number);
    int near = (int) (point.value(probe.arg(2 + number)) / point.value(axis.step()));
    IntStream.rangeClosed(near - 1, near + 1)
        .flatMap(cell -> cellsBehind(axis, cell))
        .forEach(cell -> visitProbe(probe, scope.with(axis.variable(), cell), number + 1));
  }

  /** A cell itself, or those from which a ghost cell is filled. */
  private IntStream cellsBehind(Space.Axis axis, int cell) {
    int size = extent(axis.variable());
    return axis.isPeriodic() || (cell >= 0 && cell < size)
        ? IntStream.of(Math.floorMod(cell, size))
        : cell < 0 ? IntStream.of(0, 1) : IntStream.of(size - 1, size - 2);
  }
}
