package org.manyfold.expr;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An expression as a rest plus a combination of marked parts.
 *
 * @param coefficients by marked part, in the order of appearance
 * @param mixed whether some marked part stands under a sum or a spatial operator, where its entry
 *     in {@code coefficients} shows what multiplies it but is not a true coefficient
 */
public record LinearForm(Expr rest, Map<Expr, Expr> coefficients, boolean mixed) {
  /** Splits off all nodes of one kind; empty if one of them enters non-linearly. */
  public static Optional<LinearForm> split(Expr e, Op marked) {
    return Optional.ofNullable(separate(e, marked));
  }

  /** Splits off the summands that are a constant times one given part, and leaves all else. */
  public static LinearForm splitConstantMultiple(Expr e, Predicate<Expr> part) {
    if (part.test(e)) {
      return mark(e);
    }
    Function<Integer, LinearForm> side = i -> splitConstantMultiple(e.arg(i), part);
    LinearForm split =
        switch (e.op()) {
          case ADD -> combine(side.apply(0), side.apply(1), Algebra::add);
          case SUBTRACT -> combine(side.apply(0), side.apply(1), Algebra::subtract);
          case NEGATE -> side.apply(0).map(Algebra::negate);
          case MULTIPLY -> {
            int factor = e.arg(0).isConstant() ? 0 : 1;
            yield e.arg(factor).isConstant()
                ? side.apply(1 - factor).map(term -> Algebra.multiply(e.arg(factor), term))
                : plain(e);
          }
          case DIVIDE ->
              e.arg(1).isConstant()
                  ? side.apply(0).map(term -> Algebra.divide(term, e.arg(1)))
                  : plain(e);
          default -> plain(e);
        };
    return split.coefficients.isEmpty() ? plain(e) : split;
  }

  private static @Nullable LinearForm separate(Expr e, Op marked) {
    if (!e.contains(marked)) {
      return plain(e);
    }
    if (e.op() == marked) {
      return mark(e);
    }
    List<LinearForm> parts = new ArrayList<>();
    for (Expr arg : e.args()) {
      LinearForm part = separate(arg, marked);
      if (part == null) {
        return null;
      }
      parts.add(part);
    }
    LinearForm first = parts.get(0);
    IntPredicate free = i -> !e.arg(i).contains(marked);
    return switch (e.op()) {
      case ADD -> combine(first, parts.get(1), Algebra::add);
      case SUBTRACT -> combine(first, parts.get(1), Algebra::subtract);
      case NEGATE -> first.map(Algebra::negate);
      case MULTIPLY -> {
        if (free.test(0)) {
          yield parts.get(1).map(term -> Algebra.multiply(e.arg(0), term));
        }
        yield free.test(1) ? first.map(term -> Algebra.multiply(term, e.arg(1))) : null;
      }
      case DIVIDE -> free.test(1) ? first.map(term -> Algebra.divide(term, e.arg(1))) : null;
      case IF ->
          free.test(0)
              ? combine(parts.get(1), parts.get(2), (a, b) -> Algebra.choose(e.arg(0), a, b))
              : null;
      case SUM -> parts.get(1).hide(term -> Algebra.sum(e.arg(0), term));
      case LAPLACIAN, GRADIENT, NEIGHBOUR, PROBE, SPACE_MEAN ->
          first.hide(term -> e.withArg(0, term));
      default -> null;
    };
  }

  private static LinearForm mark(Expr part) {
    return new LinearForm(Expr.ZERO, Map.of(part, Expr.ONE), false);
  }

  private static LinearForm plain(Expr e) {
    return new LinearForm(e, Map.of(), false);
  }

  private LinearForm map(UnaryOperator<Expr> change) {
    return combine(this, plain(Expr.ZERO), (a, unused) -> change.apply(a));
  }

  /** Keeps the coefficients under the operator, so that one can still see what they contain. */
  private LinearForm hide(UnaryOperator<Expr> operator) {
    return new LinearForm(operator.apply(rest), coefficients, true);
  }

  private static LinearForm combine(LinearForm a, LinearForm b, BinaryOperator<Expr> operator) {
    Map<Expr, Expr> both = new LinkedHashMap<>();
    for (LinearForm side : List.of(a, b)) {
      side.coefficients
          .keySet()
          .forEach(part -> both.put(part, operator.apply(a.of(part), b.of(part))));
    }
    return new LinearForm(operator.apply(a.rest, b.rest), both, a.mixed || b.mixed);
  }

  public Expr of(Expr part) {
    return coefficients.getOrDefault(part, Expr.ZERO);
  }
}
