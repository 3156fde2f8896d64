package org.manyfold.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.manyfold.testing.LaneFunction;

class ElementaryTest {
  private static final int COUNT = 20_000;

  private static Arguments unary(
      String name,
      UnaryOperator<Value> lanes,
      DoubleUnaryOperator exact,
      double ulps,
      DoubleUnaryOperator range) {
    return Arguments.of(
        name,
        (BinaryOperator<Value>) (x, y) -> lanes.apply(x),
        (DoubleBinaryOperator) (x, y) -> exact.applyAsDouble(x),
        ulps,
        range);
  }

  static Stream<Arguments> functions() {
    DoubleUnaryOperator decades = u -> Math.pow(10, 300 * u * u * u);
    DoubleUnaryOperator angles = u -> 1e6 * Math.pow(u, 9);
    return Stream.of(
        unary("exp", Elementary::exp, StrictMath::exp, 2, u -> 745 * u * u * u),
        unary("log", Elementary::log, StrictMath::log, 2, decades),
        unary("log10", Elementary::log10, StrictMath::log10, 2, decades),
        unary("tanh", Elementary::tanh, StrictMath::tanh, 4, u -> 30 * u * u * u),
        unary("sin", Trigonometry::sin, StrictMath::sin, 3, angles),
        unary("cos", Trigonometry::cos, StrictMath::cos, 3, angles),
        unary("tan", Trigonometry::tan, StrictMath::tan, 5, angles),
        unary("floor", Elementary::floor, Math::floor, 0, u -> 1e17 * Math.pow(u, 31)),
        Arguments.of(
            "pow",
            (BinaryOperator<Value>) Elementary::pow,
            (DoubleBinaryOperator) StrictMath::pow,
            4,
            (DoubleUnaryOperator) u -> Math.pow(10, 8 * u)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("functions")
  void staysWithinItsBoundAndHasTheSameBitsInVectors(
      String name,
      BinaryOperator<Value> lanes,
      DoubleBinaryOperator exact,
      double ulps,
      DoubleUnaryOperator range) {
    Random random = new Random(1);
    double[] special = {0, 1, -1, Double.MIN_VALUE, Double.NaN};
    double[] xs =
        DoubleStream.concat(random.doubles(COUNT, -1, 1).map(range), DoubleStream.of(special))
            .toArray();
    double[] ys =
        DoubleStream.concat(random.doubles(COUNT, -10, 10), DoubleStream.of(2, 3, 3, 0.5, 2))
            .toArray();
    double[] scalar = LaneFunction.apply(lanes, xs, ys, 1);
    for (int i = 0; i < xs.length; i++) {
      double expected = exact.applyAsDouble(xs[i], ys[i]);
      if (Double.isFinite(expected)
          ? !(Math.abs(scalar[i] - expected) <= ulps * Math.ulp(expected))
          : Double.compare(scalar[i], expected) != 0) {
        throw new AssertionError(
            name + " of " + xs[i] + ", " + ys[i] + " is " + scalar[i] + ", not " + expected);
      }
    }
    assertThat(LaneFunction.apply(lanes, xs, ys, VectorWidth.preferred())).isEqualTo(scalar);
  }
}
