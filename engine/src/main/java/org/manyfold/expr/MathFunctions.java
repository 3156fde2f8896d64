package org.manyfold.expr;

import static java.util.Objects.requireNonNull;
import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.choose;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;
import static org.manyfold.expr.Algebra.negate;
import static org.manyfold.expr.Algebra.square;
import static org.manyfold.expr.Algebra.subtract;
import static org.manyfold.expr.Derivative.unlessStill;
import static org.manyfold.expr.MathFunction.Shape.DECREASING;
import static org.manyfold.expr.MathFunction.Shape.EVEN;
import static org.manyfold.expr.MathFunction.Shape.FRONT;
import static org.manyfold.expr.MathFunction.Shape.INCREASING;
import static org.manyfold.expr.MathFunction.Shape.ODD;
import static org.manyfold.expr.MathFunction.Shape.ROOT;
import static org.manyfold.expr.MathFunction.Shape.WAVE;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.manyfold.expr.MathFunction.Range;
import org.manyfold.expr.MathFunction.Trait;
import org.manyfold.simd.Elementary;
import org.manyfold.simd.InverseTrigonometry;
import org.manyfold.simd.SpecialFunctions;
import org.manyfold.simd.Trigonometry;
import org.manyfold.simd.Value;

/**
 * The mathematical functions of the language, one row each. A continuous one is a {@link
 * MathFunction}. One that jumps or bends is defined by the operators that do, so that every
 * analysis sees where.
 */
public final class MathFunctions {
  /** What a call in a study file stands for. */
  public record Definition(List<String> parameters, Function<List<Expr>, Expr> body) {}

  /** The change of {@code f}, which is a function of {@code x}. */
  @FunctionalInterface
  private interface Slope {
    Expr change(Expr f, Expr x, Expr dx);
  }

  private static final Map<String, MathFunction> ROWS = new LinkedHashMap<>();
  private static final Map<String, Definition> DEFINITIONS = new LinkedHashMap<>();

  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Range NOT_NEGATIVE = new Range(0, INFINITY);
  private static final Range UNIT = new Range(-1, 1);
  private static final Range HALF_TURN = new Range(-Math.PI / 2, Math.PI / 2);

  // One row a line reads better than what the formatter makes of it.
  // spotless:off
  public static final MathFunction SQRT = row("sqrt", Math::sqrt, Value::sqrt,
      (f, x, dx) -> unlessStill(dx, divide(Expr.number(0.5), f)),
      INCREASING, ROOT, NOT_NEGATIVE, Hazard.ROOT);
  public static final MathFunction EXP = row("exp", StrictMath::exp, Elementary::exp,
      (f, x, dx) -> multiply(f, dx), INCREASING, FRONT, NOT_NEGATIVE);
  public static final MathFunction LOG = row("log", StrictMath::log, Elementary::log,
      (f, x, dx) -> divide(dx, x), INCREASING, Hazard.LOGARITHM);
  public static final MathFunction LOG10 = row("log10", StrictMath::log10, Elementary::log10,
      (f, x, dx) -> divide(dx, multiply(StrictMath.log(10), x)), INCREASING, Hazard.LOGARITHM);
  public static final MathFunction TANH = row("tanh", StrictMath::tanh, Elementary::tanh,
      (f, x, dx) -> multiply(subtract(Expr.ONE, square(f)), dx), ODD, INCREASING, FRONT, UNIT);

  static {
    row("expm1", StrictMath::expm1, Elementary::expm1,
        (f, x, dx) -> multiply(EXP.of(x), dx), INCREASING, FRONT, new Range(-1, INFINITY));
    row("log1p", StrictMath::log1p, Elementary::log1p,
        (f, x, dx) -> divide(dx, add(Expr.ONE, x)), INCREASING, Hazard.LOGARITHM_OF_ONE_PLUS);
    row("log2", ScalarFunctions::log2, Elementary::log2,
        (f, x, dx) -> divide(dx, multiply(StrictMath.log(2), x)), INCREASING, Hazard.LOGARITHM);
    row("sin", StrictMath::sin, Trigonometry::sin,
        (f, x, dx) -> multiply(call("cos", x), dx), ODD, WAVE, UNIT);
    row("cos", StrictMath::cos, Trigonometry::cos,
        (f, x, dx) -> negate(multiply(call("sin", x), dx)), EVEN, WAVE, UNIT);
    row("tan", StrictMath::tan, Trigonometry::tan,
        (f, x, dx) -> multiply(add(Expr.ONE, square(f)), dx), ODD);
    row("asin", StrictMath::asin, InverseTrigonometry::asin,
        (f, x, dx) -> arcsine(x, dx), ODD, INCREASING, HALF_TURN, Hazard.ARC);
    row("acos", StrictMath::acos, InverseTrigonometry::acos,
        (f, x, dx) -> negate(arcsine(x, dx)), DECREASING, new Range(0, Math.PI), Hazard.ARC);
    row("atan", StrictMath::atan, InverseTrigonometry::atan,
        (f, x, dx) -> divide(dx, add(Expr.ONE, square(x))), ODD, INCREASING, FRONT, HALF_TURN);
    row("sinh", StrictMath::sinh, Elementary::sinh,
        (f, x, dx) -> multiply(call("cosh", x), dx), ODD, INCREASING, FRONT);
    row("cosh", StrictMath::cosh, Elementary::cosh,
        (f, x, dx) -> multiply(call("sinh", x), dx), EVEN, FRONT, new Range(1, INFINITY));
    row("erf", ScalarFunctions::erf, SpecialFunctions::erf,
        (f, x, dx) -> multiply(bell(x), dx), ODD, INCREASING, FRONT, UNIT);
    row("erfc", Erf::erfc, SpecialFunctions::erfc,
        (f, x, dx) -> negate(multiply(bell(x), dx)), DECREASING, FRONT, new Range(0, 2));
    row("lgamma", ScalarFunctions::lgamma, SpecialFunctions::lgamma,
        (f, x, dx) -> multiply(Digamma.of(x), dx), Hazard.GAMMA_POLE);
    row("hypot", "x", "y", StrictMath::hypot, Elementary::hypot,
        (f, d) -> add(
            multiply(ratio(f.arg(0), f), d.get(0)), multiply(ratio(f.arg(1), f), d.get(1))),
        EVEN, ROOT, FRONT, NOT_NEGATIVE);
    row("atan2", "y", "x", ScalarFunctions::atan2, InverseTrigonometry::atan2,
        MathFunctions::turn, FRONT, new Range(-Math.PI, Math.PI));

    define("abs", x -> Expr.of(Op.ABS, x));
    define("sign", x -> Expr.of(Op.SIGN, x));
    define("floor", x -> Expr.of(Op.FLOOR, x));
    define("ceil", x -> Expr.of(Op.SUBTRACT, Expr.ZERO, Expr.of(Op.FLOOR, negate(x))));
    define("round", x -> multiply(Expr.of(Op.SIGN, x),
        Expr.of(Op.FLOOR, add(Expr.of(Op.ABS, x), Expr.number(Math.nextDown(0.5))))));
    define("heaviside", x -> Expr.of(Op.AT_MOST, Expr.ZERO, x));
    define("mod", "a", "b", (a, b) -> Expr.of(Op.MOD, a, b));

    // The upper half plane and a sign, so that the jump at the negative axis shows.
    define("atan2", "y", "x", (y, x) -> multiply(
        choose(Expr.of(Op.LESS, y, Expr.ZERO), Expr.number(-1), Expr.ONE),
        call("atan2", Expr.of(Op.ABS, y), x)));

    // These undo an exponential, so that they are exact for a positive state below 1e-308.
    define("log", Algebra::log);
    define("ln", Algebra::log);
    define("log10", x -> logarithm("log10", 10, x));
    define("log2", x -> logarithm("log2", 2, x));
  }
  // spotless:on

  private MathFunctions() {}

  private static Expr arcsine(Expr x, Expr dx) {
    return unlessStill(dx, divide(Expr.ONE, SQRT.of(subtract(Expr.ONE, square(x)))));
  }

  /** Zero at the origin. Dividing first keeps tiny and huge lengths in range. */
  private static Expr ratio(Expr side, Expr hypotenuse) {
    return choose(Expr.of(Op.EQUAL, hypotenuse, Expr.ZERO), Expr.ZERO, divide(side, hypotenuse));
  }

  private static Expr turn(Expr angle, List<Expr> changes) {
    Expr radius = call("hypot", angle.arg(0), angle.arg(1));
    Expr across =
        subtract(
            multiply(ratio(angle.arg(1), radius), changes.get(0)),
            multiply(ratio(angle.arg(0), radius), changes.get(1)));
    return ratio(across, radius);
  }

  private static Expr bell(Expr x) {
    return multiply(2 / Math.sqrt(Math.PI), EXP.of(negate(square(x))));
  }

  private static Expr logarithm(String name, double base, Expr x) {
    return x.calls(EXP) ? divide(x.arg(0), Expr.number(StrictMath.log(base))) : call(name, x);
  }

  private static MathFunction row(
      String name,
      DoubleUnaryOperator scalar,
      UnaryOperator<Value> lanes,
      Slope slope,
      Trait... traits) {
    define(name, x -> call(name, x));
    ROWS.put(
        name,
        new MathFunction(
            name,
            (x, unused) -> scalar.applyAsDouble(x),
            (x, unused) -> lanes.apply(x),
            (f, changes) -> slope.change(f, f.arg(0), changes.get(0)),
            List.of(traits)));
    return named(name);
  }

  private static void row(
      String name,
      String first,
      String second,
      DoubleBinaryOperator scalar,
      BinaryOperator<Value> lanes,
      MathFunction.ChainRule chainRule,
      Trait... traits) {
    define(name, first, second, (a, b) -> call(name, a, b));
    ROWS.put(name, new MathFunction(name, scalar, lanes, chainRule, List.of(traits)));
  }

  private static void define(String name, UnaryOperator<Expr> body) {
    DEFINITIONS.put(name, new Definition(List.of("x"), all -> body.apply(all.get(0))));
  }

  private static void define(String name, String first, String second, BinaryOperator<Expr> body) {
    DEFINITIONS.put(
        name, new Definition(List.of(first, second), all -> body.apply(all.get(0), all.get(1))));
  }

  public static Expr call(String name, Expr... arguments) {
    return named(name).of(arguments);
  }

  static MathFunction named(String name) {
    return requireNonNull(ROWS.get(name), name);
  }

  public static List<MathFunction> rows() {
    return List.copyOf(ROWS.values());
  }

  /** By the name in a study file. */
  public static Map<String, Definition> definitions() {
    return Collections.unmodifiableMap(DEFINITIONS);
  }
}
