package org.manyfold.lower;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.simd.Address;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/** One element of a domain inside a loop nest: here expressions become values. */
public final class ElementEmitter {
  static final Set<Op> REDUCTIONS = Set.of(Op.SUM, Op.SPACE_MEAN, Op.SPACE_MIN, Op.SPACE_MAX);

  /** A larger formula would not fit a comment in the listing. */
  private static final int EXPLAINED_TERMS = 100;

  final LoopBuilder builder;
  private final LoopNest nest;
  private final Map<Expr, Subscript> position;
  private final Map<Expr, Value> known = new HashMap<>();

  ElementEmitter(LoopBuilder builder, LoopNest nest, Map<Expr, Subscript> position) {
    this.builder = builder;
    this.nest = nest;
    this.position = position;
  }

  /** The same element with one variable set. */
  public ElementEmitter with(Expr variable, Subscript subscript) {
    Map<Expr, Subscript> moved = new HashMap<>(position);
    moved.put(variable, subscript);
    return new ElementEmitter(builder, nest, moved);
  }

  /** The same element, at which one expression has a given value. */
  public ElementEmitter assuming(Expr e, Value value) {
    ElementEmitter at = new ElementEmitter(builder, nest, position);
    at.known.put(e, value);
    return at;
  }

  /** The same element with the inputs of another builder of this routine. */
  public ElementEmitter seenBy(LoopBuilder other) {
    return new ElementEmitter(other, nest, position);
  }

  public LoopNest nest() {
    return nest;
  }

  public Value constant(double value) {
    return nest.constant(value);
  }

  public Address address(Field field) {
    return field.at(subscripts(field.domain()));
  }

  public Value load(Field field) {
    return nest.load(address(field));
  }

  public Value load(Buffer single) {
    return nest.load(single.at());
  }

  /** The element of a field that a reference with subscripts means. */
  public Value load(Field field, Expr reference) {
    return nest.load(field.at(subscripts(reference.args())));
  }

  public void store(Field field, Value value) {
    nest.store(address(field), value);
  }

  public void store(Field field, Expr reference, Value value) {
    nest.store(field.at(subscripts(reference.args())), value);
  }

  /** Combines a value with what this loop nest has gathered so far, in each lane. */
  public void gather(Buffer single, BinaryOperator<Value> rule, Value value) {
    store(single, rule.apply(nest.latest(single.at()), value));
  }

  public void store(Buffer single, Value value) {
    nest.store(single.at(), value);
  }

  public List<Subscript> subscripts(List<Expr> all) {
    return all.stream().map(this::subscript).toList();
  }

  private Subscript subscript(Expr e) {
    if (e.op() == Op.INDEX || e.op() == Op.AXIS) {
      return requireNonNull(position.get(e), e.name());
    }
    Expr open = withFixedPositions(e);
    CodegenContext context = builder.context;
    List<Integer> table =
        context
            .model()
            .space()
            .over(open.free(), context.point())
            .map(scope -> (int) scope.value(open) - 1)
            .toList();
    return open.free().isEmpty()
        ? Subscript.at(table.get(0))
        : Subscript.lookup(requireNonNull(subscript(open.free().get(0)).loop()), table);
  }

  private Expr withFixedPositions(Expr e) {
    List<Expr> fixed =
        e.free().stream().filter(variable -> subscript(variable).loop() == null).toList();
    List<Expr> values =
        fixed.stream()
            .map(v -> Expr.number(subscript(v).offset() + (v.op() == Op.INDEX ? 1 : 0)))
            .toList();
    return Rewriter.substitute(e, fixed, values);
  }

  /** The value of an expression, if it is one number for all points. */
  OptionalDouble literal(Expr e) {
    if (!e.isConstant()) {
      return OptionalDouble.empty();
    }
    Expr closed = withFixedPositions(e);
    return closed.free().isEmpty() && !closed.contains(Op.SWEPT)
        ? OptionalDouble.of(Evaluator.of().value(closed))
        : OptionalDouble.empty();
  }

  public Value value(Expr e) {
    Value value = known.get(e);
    if (value == null) {
      value = e.isConstant() ? constantValue(e) : changingValue(e);
      value.explain(
          () ->
              e.terms() > EXPLAINED_TERMS
                  ? ""
                  : builder.context.model().inUsersTerms(withFixedPositions(e)).toString());
      known.put(e, value);
    }
    return value;
  }

  private Value constantValue(Expr e) {
    OptionalDouble literal = literal(e);
    if (literal.isPresent()) {
      return constant(literal.getAsDouble());
    }
    Expr open = withFixedPositions(e);
    return nest.load(builder.context.constants().table(open).at(subscripts(open.free())));
  }

  private Value changingValue(Expr e) {
    if (e.op() == Op.SUM && builder.context.isUnrolled()) {
      return writtenOutSum(e.arg(0), e.arg(1));
    }
    if (REDUCTIONS.contains(e.op())) {
      return load(builder.store(e));
    }
    if (needsOwnLoop(e)) {
      return fromOwnLoop(e);
    }
    return switch (e.op()) {
      case STATE -> load(builder.bindings.states().apply(e.name()), e);
      case TIME, WHITE, COLOURED, DRAW, WINDOW_MEAN -> builder.bindings.others().apply(this, e);
      case STORED -> load(builder.context.stored(e), e);
      case VARIATE -> DrawLowering.value(this, e);
      case LOOKUP -> LookupLowering.value(this, e);
      case DELAYED -> DelayedRead.value(this, e);
      case LAPLACIAN -> Stencil.laplacian(this, e);
      case GRADIENT -> Stencil.gradient(this, e);
      case NEIGHBOUR -> Stencil.neighbour(this, e);
      case PROBE -> Stencil.probe(this, e);
      default -> ArithmeticLowering.value(this, e);
    };
  }

  /**
   * Whether a costly function is tabulated over its indices first. In a loop over further indices
   * it would be repeated. Written out for a lone vector, its calls would wait for one another, and
   * in a loop they overlap.
   */
  private boolean needsOwnLoop(Expr e) {
    CodegenContext context = builder.context;
    return (e.op() == Op.FUNCTION || e.op() == Op.POWER)
        && !e.free().isEmpty()
        && (context.isUnrolled()
            ? context.layout().isOneVector()
                && nest.loops().isEmpty()
                && e.args().size() == 1
                && e.arg(0).op() == Op.STATE
            : e.free().size() < position.size());
  }

  private Value fromOwnLoop(Expr e) {
    if (!builder.context.isUnrolled()) {
      return load(builder.store(e));
    }
    // One table serves exp(N[i]) and exp(N[j]).
    Expr element = e.arg(0);
    return load(
        builder.store(e.withArg(0, builder.context.model().variable(element.name()).reference())),
        element);
  }

  private Value writtenOutSum(Expr index, Expr term) {
    Value zero = constant(0);
    Value sum = zero;
    for (int i = 0; i < builder.context.extent(index); i++) {
      Value next = with(index, Subscript.at(i)).value(term);
      sum = next.equals(zero) ? sum : sum.equals(zero) ? next : sum.plus(next);
    }
    return sum;
  }

  /** One of two values, by a condition. A comparison with NaN is false. */
  public Value select(Expr condition, Value then, Value otherwise) {
    return ArithmeticLowering.select(this, condition, then, otherwise);
  }
}
