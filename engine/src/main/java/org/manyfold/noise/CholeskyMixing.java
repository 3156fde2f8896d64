package org.manyfold.noise;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.model.Correlations;
import org.manyfold.model.RandomSource;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/**
 * Mixes independent normals into the correlated ones that a cluster of noises needs.
 *
 * <p>An Ornstein-Uhlenbeck process weighs its driving noise with a decaying exponential, so two of
 * different memory are less correlated than their drivers, over a step and at the start.
 */
final class CholeskyMixing {
  private final List<VariateStream> members;
  private final @Nullable Buffer factor;

  /**
   * Prepares the mixing.
   *
   * @param span the length of a step, or infinity for the stationary state
   */
  CholeskyMixing(CodegenContext context, List<VariateStream> members, Expr span) {
    this.members = members;
    List<RandomSource> noises = members.stream().map(VariateStream::source).toList();
    Correlations correlations = context.model().correlations();
    List<Expr> inputs = new ArrayList<>(correlations.pairs().values());
    inputs.add(span);
    noises.forEach(noise -> inputs.add(noise.tau()));
    int n = noises.size();
    factor =
        n == 1
            ? null
            : context
                .constants()
                .table(
                    inputs, point -> factor(noises, correlations, point.value(span), point), n, n);
  }

  private static double[] factor(
      List<RandomSource> noises, Correlations correlations, double span, Evaluator point) {
    double[] rates =
        noises.stream()
            .mapToDouble(
                noise -> noise.kind() == RandomSource.Kind.OU ? 1 / point.value(noise.tau()) : 0)
            .toArray();
    double[][] matrix = new double[rates.length][rates.length];
    for (int a = 0; a < rates.length; a++) {
      for (int b = 0; b < rates.length; b++) {
        double overlap =
            overlap(rates[a] + rates[b], span)
                / Math.sqrt(overlap(2 * rates[a], span) * overlap(2 * rates[b], span));
        matrix[a][b] =
            point.value(correlations.between(noises.get(a).name(), noises.get(b).name()))
                * (a == b ? 1 : overlap);
      }
    }
    return Stream.of(Correlations.factor(matrix).orElseThrow())
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static double overlap(double rate, double span) {
    return rate == 0 ? span : -StrictMath.expm1(-rate * span) / rate;
  }

  /** The standard normal of one member. */
  Value normal(ElementEmitter at, VariateStream member, Expr reference) {
    if (factor == null) {
      return member.value(at, reference);
    }
    int row = members.indexOf(member);
    Value sum = null;
    for (int column = 0; column <= row; column++) {
      Value weight = at.nest().load(factor.at(Subscript.at(row), Subscript.at(column)));
      Value draw = members.get(column).value(at, reference);
      sum = sum == null ? draw.times(weight) : draw.fma(weight, sum);
    }
    return requireNonNull(sum);
  }
}
