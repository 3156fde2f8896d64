package org.manyfold.expr;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.choose;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.square;
import static org.manyfold.expr.Algebra.subtract;

/** The derivative of lgamma as a formula, which can itself be differentiated. */
final class Digamma {
  /** The recurrence takes the argument this far up, where the series is good to 13 digits. */
  private static final int SHIFT = 8;

  /** The Bernoulli numbers B(2k) over 2k. */
  private static final double[] SERIES = {
    1.0 / 12, -1.0 / 120, 1.0 / 252, -1.0 / 240, 1.0 / 132, -691.0 / 32760
  };

  private Digamma() {}

  static Expr of(Expr x) {
    Expr negative = Expr.of(Op.LESS, x, Expr.ZERO);
    Expr reflection = divide(Expr.number(Math.PI), MathFunctions.call("tan", multiply(Math.PI, x)));
    return subtract(
        ofPositive(choose(negative, subtract(Expr.ONE, x), x)),
        choose(negative, reflection, Expr.ZERO));
  }

  private static Expr ofPositive(Expr x) {
    Expr shifted = add(x, Expr.number(SHIFT));
    Expr inverse = divide(Expr.ONE, shifted);
    Expr series = Expr.ZERO;
    for (int k = SERIES.length - 1; k >= 0; k--) {
      series = multiply(add(series, Expr.number(SERIES[k])), square(inverse));
    }
    Expr sum = subtract(subtract(MathFunctions.LOG.of(shifted), multiply(0.5, inverse)), series);
    for (int k = 0; k < SHIFT; k++) {
      sum = subtract(sum, divide(Expr.ONE, add(x, Expr.number(k))));
    }
    return sum;
  }
}
