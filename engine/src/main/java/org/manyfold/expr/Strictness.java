package org.manyfold.expr;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A comparison with a missing value is false. That must not hide a draw with an impossible
 * argument, or a look beyond the data.
 */
public final class Strictness {
  private final Map<Expr, Expr> done = new HashMap<>();

  private Strictness() {}

  /** The same expression, but NaN wherever such a fault lies in a branch that is taken. */
  public static Expr of(Expr e) {
    Strictness faults = new Strictness();
    boolean hidden =
        Stream.concat(
                Op.LOGICAL.stream().flatMap(op -> e.find(op).stream()),
                e.find(Op.IF).stream().map(choice -> choice.arg(0)))
            .anyMatch(condition -> !faults.in(condition).is(0));
    return hidden ? Algebra.add(e, faults.in(e)) : e;
  }

  /** What is zero unless there is such a fault, and NaN if there is. */
  public static Expr faultIn(Expr e) {
    return new Strictness().in(e);
  }

  private Expr in(Expr e) {
    if (e.isConstant()
        || !(e.contains(Op.VARIATE) || e.contains(Op.LOOKUP) || e.contains(Op.DELAYED))) {
      return Expr.ZERO;
    }
    Expr fault = done.get(e);
    if (fault == null) {
      fault = canFail(e) ? Expr.of(Op.MULTIPLY, Expr.ZERO, e) : inArguments(e);
      done.put(e, fault);
    }
    return fault;
  }

  private static boolean canFail(Expr e) {
    if (e.op() == Op.DELAYED) {
      return !e.hasConstantLag();
    }

    return e.op() == Op.LOOKUP
        ? e.series().isBounded()
        : e.op() == Op.VARIATE && !e.args().stream().skip(1).allMatch(Expr::isConstant);
  }

  private Expr inArguments(Expr e) {
    Expr a = e.arg(0);
    if (Op.SPATIAL.contains(e.op())) {
      return in(a).is(0) ? Expr.ZERO : Expr.of(Op.SPACE_MEAN, in(a));
    }
    return switch (e.op()) {
      case IF -> Algebra.add(in(a), Algebra.choose(a, in(e.arg(1)), in(e.arg(2))));
      case AND -> Algebra.add(in(a), Algebra.choose(a, in(e.arg(1)), Expr.ZERO));
      case OR -> Algebra.add(in(a), Algebra.choose(a, Expr.ZERO, in(e.arg(1))));
      case SUM -> Algebra.sum(a, Sparsity.restrict(e, in(e.arg(1))));
      default -> e.args().stream().map(this::in).reduce(Expr.ZERO, Algebra::add);
    };
  }
}
