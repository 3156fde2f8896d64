package org.manyfold.transform;

import static java.util.stream.Collectors.toSet;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.model.Model;
import org.manyfold.model.Revision;
import org.manyfold.model.Variable;

/**
 * Rewrites the rates of a flow into fewer instructions: it gathers the coefficients of a product,
 * takes common factors out of sums, fuses multiplications with additions, and shares reciprocals.
 *
 * <p>That moves roundings, which are far below the error of a step. Nothing is multiplied out and
 * equal terms still cancel, so a uniform field or a symmetric state stays exactly so.
 */
final class Reassociation {

  private static final Set<Op> STATEFUL =
      Op.DYNAMIC.stream().filter(op -> op != Op.TIME).collect(toSet());

  /** How far into a nested product a common factor is looked for. */
  private static final int FACTOR_DEPTH = 3;

  /** A signed product of a part that is known without the state, and the rest. */
  private record Term(boolean negative, Expr coefficient, Expr rest) {
    static Term of(Expr e) {
      return e.containsAny(STATEFUL) ? new Term(false, Expr.ONE, e) : new Term(false, e, Expr.ONE);
    }

    Term negate() {
      return new Term(!negative, coefficient, rest);
    }

    Term withRest(Expr other) {
      return new Term(negative, coefficient, other);
    }

    Expr magnitude() {
      return Algebra.multiply(coefficient, rest);
    }

    Expr value() {
      if (takesSignFreely()) {
        return Algebra.multiply(signedCoefficient(), rest);
      }
      return negative ? Algebra.negate(rest) : rest;
    }

    Expr signedCoefficient() {
      return negative ? Algebra.negate(coefficient) : coefficient;
    }

    boolean takesSignFreely() {
      return !coefficient.is(1) || rest.is(1);
    }

    boolean isProduct() {
      return coefficient.is(1) ? rest.op() == Op.MULTIPLY : !rest.is(1);
    }
  }

  private final Set<Expr> sharedDenominators = new HashSet<>();
  private final Map<Expr, Term> done = new HashMap<>();

  static Model apply(Model model) {
    // A map has no error of the step to hide a rounding in, so it stays as written.
    if (model.isMap()) {
      return model;
    }
    UnaryOperator<Expr> rewrite =
        model.has(Revision.REASSOCIATION)
            ? new Reassociation(model.variables().stream().map(Variable::rate).toList())::rewrite
            : Reassociation::reciprocalsOnly;
    return model.mapRates(variable -> rewrite.apply(variable.rate()));
  }

  Reassociation(Collection<Expr> rates) {
    Set<Expr> seen = new HashSet<>();
    rates.stream()
        .flatMap(rate -> rate.find(Op.DIVIDE).stream())
        .distinct()
        .map(quotient -> quotient.arg(1))
        .filter(denominator -> !seen.add(denominator) && isSaturation(denominator))
        .forEach(sharedDenominators::add);
  }

  /** Only multiplies where a rate divides by a constant. */
  static Expr reciprocalsOnly(Expr e) {
    return Rewriter.rewrite(
        e,
        node -> {
          if (node.isConstant() || Op.SWITCHES.contains(node.op())) {
            return node;
          }
          return node.op() == Op.DIVIDE && node.arg(1).isConstant()
              ? Algebra.multiply(
                  reciprocalsOnly(node.arg(0)), Algebra.divide(Expr.ONE, node.arg(1)))
              : null;
        });
  }

  /** Such as {@code h + u}. Another denominator may decay until its reciprocal overflows. */
  private static boolean isSaturation(Expr e) {
    return e.op() == Op.ADD && e.args().stream().anyMatch(Expr::isConstant);
  }

  Expr rewrite(Expr e) {
    return term(e).value();
  }

  private Term term(Expr e) {
    Term term = done.get(e);
    if (term == null) {
      // At a switch the last bit can decide a branch.
      term = !e.containsAny(STATEFUL) || Op.SWITCHES.contains(e.op()) ? Term.of(e) : reassociate(e);
      done.put(e, term);
    }
    return term;
  }

  private Term reassociate(Expr e) {
    return switch (e.op()) {
      case NEGATE -> term(e.arg(0)).negate();
      case ADD -> sum(term(e.arg(0)), term(e.arg(1)));
      case SUBTRACT -> sum(term(e.arg(0)), term(e.arg(1)).negate());
      case MULTIPLY -> product(term(e.arg(0)), term(e.arg(1)));
      case DIVIDE -> quotient(term(e.arg(0)), e.arg(1));
      default -> Term.of(e.withArgs(e.args().stream().map(this::rewrite).toList()));
    };
  }

  private static Term product(Term a, Term b) {
    boolean negative = a.negative != b.negative;
    List<Expr> first = a.coefficient.free();
    List<Expr> second = b.coefficient.free();
    // Coefficients over different indices would make a table over all of them.
    return first.containsAll(second) || second.containsAll(first)
        ? new Term(
            negative,
            Algebra.multiply(a.coefficient, b.coefficient),
            Algebra.multiply(a.rest, b.rest))
        : new Term(negative, Expr.ONE, Algebra.multiply(a.magnitude(), b.magnitude()));
  }

  private Term quotient(Term above, Expr below) {
    if (below.isConstant() || sharedDenominators.contains(below)) {
      return product(above, Term.of(Algebra.divide(Expr.ONE, rewrite(below))));
    }
    return new Term(above.negative, Expr.ONE, Algebra.divide(above.magnitude(), rewrite(below)));
  }

  private static Term sum(Term a, Term b) {
    for (Expr factor : factors(a.rest, FACTOR_DEPTH)) {
      if (!factor.is(1) && factors(b.rest, FACTOR_DEPTH).contains(factor)) {
        Term inner =
            sum(
                a.withRest(without(a.rest, factor, FACTOR_DEPTH)),
                b.withRest(without(b.rest, factor, FACTOR_DEPTH)));
        return product(new Term(false, Expr.ONE, factor), inner);
      }
    }
    // Of two products only a noisy one is fused, or k*x - k*y would not be zero where x = y.
    if (isFusible(b, a) && (!a.isProduct() || b.rest.contains(Op.WHITE))) {
      return fused(b, a);
    }
    if (isFusible(a, b) && !b.isProduct()) {
      return fused(a, b);
    }
    if (a.negative == b.negative) {
      Term total = Term.of(Expr.of(Op.ADD, a.magnitude(), b.magnitude()));
      return a.negative ? total.negate() : total;
    }
    return Term.of(
        Expr.of(Op.SUBTRACT, (a.negative ? b : a).magnitude(), (a.negative ? a : b).magnitude()));
  }

  /** The vector instructions only add, so a negative sign needs a coefficient to go into. */
  private static boolean isFusible(Term product, Term addend) {
    return product.isProduct()
        && (!product.negative || product.takesSignFreely())
        && (!addend.negative || addend.takesSignFreely());
  }

  private static Term fused(Term product, Term addend) {
    return Term.of(
        product.coefficient.is(1)
            ? Expr.of(Op.FMA, product.rest.arg(0), product.rest.arg(1), addend.value())
            : Expr.of(Op.FMA, product.signedCoefficient(), product.rest, addend.value()));
  }

  private static List<Expr> factors(Expr e, int depth) {
    return depth == 0 || e.op() != Op.MULTIPLY
        ? List.of(e)
        : e.args().stream().flatMap(arg -> factors(arg, depth - 1).stream()).toList();
  }

  private static Expr without(Expr e, Expr factor, int depth) {
    if (e.equals(factor)) {
      return Expr.ONE;
    }
    return factors(e.arg(0), depth - 1).contains(factor)
        ? Algebra.multiply(without(e.arg(0), factor, depth - 1), e.arg(1))
        : Algebra.multiply(e.arg(0), without(e.arg(1), factor, depth - 1));
  }
}
