package org.manyfold.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Loop;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/**
 * Evaluates expressions against one set of inputs, and appends the loop nests to a routine. What an
 * expression needs beforehand, such as a sum or ghost cells, gets a loop nest of its own, once.
 */
public final class LoopBuilder {
  final CodegenContext context;
  final Bindings bindings;
  private final Routine routine;
  private final Map<List<Loop>, LoopNest> open = new LinkedHashMap<>();
  private final Set<Expr> filled = new HashSet<>();
  private final Map<Expr, Field> memory;
  private final Set<List<Object>> withGhosts = new HashSet<>();

  public LoopBuilder(CodegenContext context, Routine routine, Bindings bindings) {
    this(context, routine, bindings, new HashMap<>());
  }

  private LoopBuilder(
      CodegenContext context, Routine routine, Bindings bindings, Map<Expr, Field> memory) {
    this.memory = memory;
    this.context = context;
    this.routine = routine;
    this.bindings = bindings;
  }

  /** Ends this builder. The next one takes over its memory, so that equal work gives equal code. */
  public LoopBuilder next(Bindings others) {
    flush();
    return new LoopBuilder(context, routine, others, memory);
  }

  public CodegenContext context() {
    return context;
  }

  public Routine routine() {
    return routine;
  }

  /**
   * Describes work for every element of a domain. All work up to {@link #flush} is simultaneous.
   */
  public void each(List<Expr> domain, Consumer<ElementEmitter> body) {
    List<Loop> loops = context.isUnrolled() ? List.of() : context.loops(domain);
    LoopNest nest = open.computeIfAbsent(loops, LoopNest::new);
    if (context.isUnrolled()) {
      unroll(new ElementEmitter(this, nest, Map.of()), domain, body);
    } else {
      body.accept(element(nest, domain));
    }
  }

  /** Describes work that is done once in each lane. */
  public void once(Consumer<ElementEmitter> body) {
    each(List.of(), body);
  }

  private void unroll(ElementEmitter at, List<Expr> rest, Consumer<ElementEmitter> body) {
    if (rest.isEmpty()) {
      body.accept(at);
      return;
    }
    for (int i = 0; i < context.extent(rest.get(0)); i++) {
      unroll(at.with(rest.get(0), Subscript.at(i)), rest.subList(1, rest.size()), body);
    }
  }

  public void flush() {
    open.values().forEach(routine::add);
    open.clear();
  }

  /** As {@link #flush}, but the work takes effect only in the lanes where a flag is 1, not 0. */
  public void flushWhere(Buffer flag) {
    open.values().forEach(nest -> nest.maskStores(flag));
    flush();
  }

  /** Describes work that has nothing in common with the rest, and may fill its idle moments. */
  public void alongside(List<Expr> domain, Consumer<ElementEmitter> body) {
    body.accept(element(requireNonNull(open.get(context.loops(domain))).newCompanion(), domain));
  }

  /** Ends the builder, with other loop nests ahead of each row of its work over the same loops. */
  public void flushAfter(List<LoopNest> ahead) {
    if (!ahead.isEmpty()) {
      LoopNest own = requireNonNull(open.remove(ahead.get(0).loops()));
      routine.addRowByRow(Stream.concat(ahead.stream(), Stream.of(own)).toList());
    }
    flush();
  }

  /** An element whose variables follow the loops of a loop nest, in order. */
  public ElementEmitter element(LoopNest nest, List<Expr> domain) {
    Map<Expr, Subscript> position = new HashMap<>();
    for (int d = 0; d < domain.size(); d++) {
      position.put(domain.get(d), Subscript.of(nest.loops().get(d)));
    }
    return new ElementEmitter(this, nest, position);
  }

  /** Adds a loop nest ahead of the open ones. */
  void before(List<Expr> domain, List<Loop> loops, Consumer<ElementEmitter> body) {
    LoopNest nest = new LoopNest(loops);
    body.accept(element(nest, domain));
    routine.add(nest);
  }

  void before(List<Expr> domain, Consumer<ElementEmitter> body) {
    before(domain, context.loops(domain), body);
  }

  /** The values of an expression over its own free variables. */
  Field store(Expr e) {
    if (ElementEmitter.REDUCTIONS.contains(e.op())) {
      return kept(e, e.free(), result -> reduce(e, result));
    }
    return kept(e, e.free(), field -> tabulate(e, field));
  }

  /**
   * Memory without gaps over the free variables of an expression, which each builder fills once.
   */
  Field packed(Expr e, Consumer<Field> fill) {
    memory.computeIfAbsent(e, unused -> context.packed(e.free()));
    return kept(e, e.free(), fill);
  }

  /** The memory under a key, which each builder fills once. */
  private Field kept(Expr key, List<Expr> domain, Consumer<Field> fill) {
    Field field = memory.computeIfAbsent(key, unused -> context.field(domain));
    if (filled.add(key)) {
      fill.accept(field);
    }
    return field;
  }

  /** The values of an expression in memory of their own, whatever memory working them out takes. */
  Field table(Expr e) {
    return kept(Expr.named(Op.TABLE, "values", List.of(e)), e.free(), field -> tabulate(e, field));
  }

  private void tabulate(Expr e, Field field) {
    before(field.domain(), at -> at.store(field, at.value(e)));
  }

  /** Accumulates in the order of the elements, whatever the width of the vectors. */
  private void reduce(Expr e, Field result) {
    Space space = context.model().space();
    boolean sum = e.op() == Op.SUM || e.op() == Op.SPACE_MEAN;
    double start =
        sum ? 0 : e.op() == Op.SPACE_MIN ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    before(e.free(), at -> at.store(result, at.constant(start)));
    Optional<SparseSum> sparse = e.op() == Op.SUM ? context.sparse(e) : Optional.empty();
    if (sparse.isPresent()) {
      sparse.get().addTo(this, result);
      return;
    }
    List<Expr> domain = new ArrayList<>(e.free());
    domain.addAll(e.op() == Op.SUM ? List.of(e.arg(0)) : space.variables());
    domain.sort(Comparator.comparing(Expr::op));
    Expr term =
        e.op() == Op.SUM ? e.arg(1) : sum ? Algebra.multiply(space.weight(), e.arg(0)) : e.arg(0);
    BinaryOperator<Value> combine =
        sum ? Value::plus : e.op() == Op.SPACE_MIN ? Value::min : Value::max;
    before(domain, at -> at.store(result, combine.apply(at.load(result), at.value(term))));
    if (e.op() == Op.SPACE_MEAN) {
      double cells =
          space.axes().stream()
              .mapToDouble(
                  axis -> context.extent(axis.variable()) - (space.hasEdgeNodes(axis) ? 1 : 0))
              .reduce(1, (a, b) -> a * b);
      before(e.free(), at -> at.store(result, at.load(result).over(at.constant(cells))));
    }
  }

  /**
   * The argument of a spatial operator with its ghost cells filled, and where an element reads it.
   */
  Stencil.Patch patch(ElementEmitter at, Expr operator) {
    Expr argument = operator.arg(0);
    if (argument.op() == Op.STATE && !Fluxes.isMarked(operator)) {
      Field state = bindings.states().apply(argument.name());
      Variable variable = context.model().variable(argument.name());
      return new Stencil.Patch(
          withGhostCells(state, variable.boundary(), operator), at.subscripts(argument.args()));
    }
    List<Expr> domain =
        Stream.concat(
                argument.free().stream().filter(v -> v.op() == Op.INDEX),
                context.model().space().variables().stream())
            .toList();
    if (Fluxes.isMarked(operator)) {
      Field flux =
          kept(
              operator,
              domain,
              into -> {
                tabulate(argument, into);
                GhostCells.close(this, into, operator);
              });
      return new Stencil.Patch(flux, at.subscripts(domain));
    }
    Field field = kept(Expr.of(Op.TABLE, argument), domain, into -> tabulate(argument, into));
    return new Stencil.Patch(
        withGhostCells(field, operator.arg(1), operator), at.subscripts(domain));
  }

  private Field withGhostCells(Field field, Expr boundary, Expr operator) {
    List<Space.Axis> axes = context.model().space().axes();
    boolean alongOne = operator.op() == Op.GRADIENT || operator.op() == Op.NEIGHBOUR;
    for (Space.Axis axis : alongOne ? List.of(axes.get((int) operator.value())) : axes) {
      if (withGhosts.add(List.of(field, axis))) {
        GhostCells.fill(this, field, axis, boundary);
      }
    }
    if (operator.op() == Op.PROBE && withGhosts.add(List.of(field))) {
      GhostCells.fillCorners(this, field, boundary);
    }
    return field;
  }
}
