package org.manyfold.lower;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.expr.Scope;
import org.manyfold.lanes.Address;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Subscript;
import org.manyfold.lanes.Value;

/** One element of a domain inside a pass: here expressions become values. */
public final class Site {
  static final Set<Op> REDUCTIONS = Set.of(Op.SUM, Op.SPACE_MEAN, Op.SPACE_MIN, Op.SPACE_MAX);

  /** A larger formula would not fit a comment in the listing. */
  private static final int EXPLAINED_TERMS = 100;

  final Stage stage;
  private final Pass pass;
  private final Map<Expr, Subscript> position;
  private final Map<Expr, Value> known = new HashMap<>();

  Site(Stage stage, Pass pass, Map<Expr, Subscript> position) {
    this.stage = stage;
    this.pass = pass;
    this.position = position;
  }

  /** The same site with one variable set. */
  public Site with(Expr variable, Subscript subscript) {
    Map<Expr, Subscript> moved = new HashMap<>(position);
    moved.put(variable, subscript);
    return new Site(stage, pass, moved);
  }

  /** The same site, at which one expression has a given value. */
  public Site assuming(Expr e, Value value) {
    Site site = new Site(stage, pass, position);
    site.known.put(e, value);
    return site;
  }

  public Pass pass() {
    return pass;
  }

  public Value constant(double value) {
    return pass.constant(value);
  }

  public Address address(Field field) {
    return field.at(subscripts(field.domain()));
  }

  public Value load(Field field) {
    return pass.load(address(field));
  }

  public Value load(Buffer single) {
    return pass.load(single.at());
  }

  /** The element of a field that a reference with subscripts means. */
  public Value load(Field field, Expr reference) {
    return pass.load(field.at(subscripts(reference.args())));
  }

  public void store(Field field, Value value) {
    pass.store(address(field), value);
  }

  public void store(Buffer single, Value value) {
    pass.store(single.at(), value);
  }

  public List<Subscript> subscripts(List<Expr> all) {
    return all.stream().map(this::subscript).toList();
  }

  private Subscript subscript(Expr e) {
    if (e.op() == Op.INDEX || e.op() == Op.AXIS) {
      return requireNonNull(position.get(e), e.name());
    }
    Expr open = withFixedPositions(e);
    Build build = stage.build;
    List<Integer> table =
        build
            .model()
            .space()
            .over(open.free(), build.point())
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
        ? OptionalDouble.of(Scope.of().value(closed))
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
                  : stage.build.model().inUsersTerms(withFixedPositions(e)).toString());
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
    return pass.load(stage.build.constants().table(open).at(subscripts(open.free())));
  }

  private Value changingValue(Expr e) {
    if (e.op() == Op.SUM && stage.build.isUnrolled()) {
      return writtenOutSum(e.arg(0), e.arg(1));
    }
    if (REDUCTIONS.contains(e.op())) {
      return load(stage.store(e));
    }
    if (needsOwnLoop(e)) {
      return fromOwnLoop(e);
    }
    return switch (e.op()) {
      case STATE -> load(stage.inputs.states().apply(e.name()), e);
      case TIME, WHITE, COLOURED, DRAW, WINDOW_MEAN -> stage.inputs.others().apply(this, e);
      case LAPLACIAN -> Stencil.laplacian(this, e);
      case GRADIENT -> Stencil.gradient(this, e);
      case PROBE -> Stencil.probe(this, e);
      default -> Arithmetic.value(this, e);
    };
  }

  /**
   * Whether a costly function is tabulated over its indices first. In a loop over further indices
   * it would be repeated. Written out for a lone vector, its calls would wait for one another, and
   * in a loop they overlap.
   */
  private boolean needsOwnLoop(Expr e) {
    Build build = stage.build;
    return (e.op() == Op.FUNCTION || e.op() == Op.POWER)
        && !e.free().isEmpty()
        && (build.isUnrolled()
            ? build.layout().isOneVector()
                && pass.loops().isEmpty()
                && e.args().size() == 1
                && e.arg(0).op() == Op.STATE
            : e.free().size() < position.size());
  }

  private Value fromOwnLoop(Expr e) {
    if (!stage.build.isUnrolled()) {
      return load(stage.store(e));
    }
    // One table serves exp(N[i]) and exp(N[j]).
    Expr element = e.arg(0);
    return load(
        stage.store(e.withArg(0, stage.build.model().variable(element.name()).reference())),
        element);
  }

  private Value writtenOutSum(Expr index, Expr term) {
    Value zero = constant(0);
    Value sum = zero;
    for (int i = 0; i < stage.build.extent(index); i++) {
      Value next = with(index, Subscript.at(i)).value(term);
      sum = next.equals(zero) ? sum : sum.equals(zero) ? next : sum.plus(next);
    }
    return sum;
  }

  /** One of two values, by a condition. A comparison with NaN is false. */
  public Value select(Expr condition, Value then, Value otherwise) {
    return Arithmetic.select(this, condition, then, otherwise);
  }
}
