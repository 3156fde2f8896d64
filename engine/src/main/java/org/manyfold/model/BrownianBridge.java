package org.manyfold.model;

import static org.manyfold.expr.Algebra.add;
import static org.manyfold.expr.Algebra.choose;
import static org.manyfold.expr.Algebra.divide;
import static org.manyfold.expr.Algebra.multiply;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;
import org.manyfold.expr.LinearForm;
import org.manyfold.expr.MathFunctions;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;

/**
 * How noise shakes an expression within a step. Given both ends, its path is then a Brownian bridge
 * (Gobet 2000, Stoch. Proc. Appl. 87, 167), whose extremes each take one exponential variate.
 */
public final class BrownianBridge {
  /** The names of these variates start so, and end with that of the noise. */
  public static final String RISE = "rise of ";

  public static final String DIP = "dip of ";

  private final Model model;
  private final Expr expression;

  /** The change of the expression, as a sum over unit white noises. */
  private final Expr noiseTerm;

  private final Expr hold;

  public BrownianBridge(Model model, Expr e) {
    this.model = model;
    expression = e;
    Expr noise =
        unguarded(
            add(
                Derivative.along(e, this::noiseOf),
                Derivative.along(Op.COLOURED, e, this::driverOf)));
    hold = holdOf(noise);
    noiseTerm = hold.is(0) ? noise : noise.arg(2);
  }

  /** Whether white noise acts directly on a side of some comparison in a condition. */
  public static boolean shakes(Model model, Expr condition) {
    return Op.LOGICAL.contains(condition.op())
        ? condition.args().stream().anyMatch(side -> shakes(model, side))
        : new BrownianBridge(model, condition).isRough();
  }

  /** The flag of a hold that stops all of its noise, or zero. Taking it out leaves constants. */
  private static Expr holdOf(Expr noise) {
    return noise.op() == Op.IF && noise.arg(0).op() == Op.STORED && noise.arg(1).is(0)
        ? noise.arg(0)
        : Expr.ZERO;
  }

  /** The derivative of a power asks whether its base moves at all, which noise always does. */
  private static Expr unguarded(Expr change) {
    return Rewriter.rewrite(
        change,
        node ->
            node.op() == Op.IF && node.arg(0).contains(Op.WHITE) ? unguarded(node.arg(2)) : null);
  }

  private Expr noiseOf(Expr state) {
    Variable variable = model.variable(state.name());
    Expr noise = NoiseTerms.noiseOf(variable.rate());
    Bound bound = variable.bound();
    if (bound != null && bound.rule() == Bound.Rule.ABSORB) {
      Expr free =
          Expr.of(
              Op.AND,
              Expr.of(Op.LESS, bound.min(), variable.reference()),
              Expr.of(Op.LESS, variable.reference(), bound.max()));
      noise = choose(free, noise, Expr.ZERO);
    }
    return variable.at(state, noise);
  }

  private Expr driverOf(Expr coloured) {
    RandomSource noise = source(coloured);
    Expr memory = Expr.of(Op.MAX, noise.tau(), model.timing().sample());
    return multiply(
        multiply(noise.sd(), MathFunctions.SQRT.of(divide(Expr.number(2), memory))),
        Expr.named(Op.WHITE, coloured.name(), coloured.args()));
  }

  private RandomSource source(Expr reference) {
    return model.source(reference.name());
  }

  private List<RandomSource> sources() {
    return noiseTerm.find(Op.WHITE).stream().map(this::source).distinct().toList();
  }

  /** Whether any white noise acts on it directly, so that it has no slope. */
  public boolean isRough() {
    return noiseTerm.contains(Op.WHITE);
  }

  /** Whether all noise that acts on it belongs to its own element of some indices. */
  public boolean hasOwnNoise(List<Expr> indices) {
    return noiseTerm.find(Op.WHITE).stream().allMatch(noise -> noise.args().containsAll(indices));
  }

  /**
   * What the noise adds in one step. Zero where that is not known, as for a probe of cell noise.
   */
  public Expr variance() {
    LinearForm split = LinearForm.split(noiseTerm, Op.WHITE).orElseThrow();
    Expr rate = Expr.ZERO;
    if (!split.mixed()) {
      rate =
          new NoiseTerms(List.of(), model.correlations(), model.space())
              .variance(split.coefficients());
    } else {
      for (RandomSource noise : sources()) {
        Expr element = noise.anyElement("#");
        Expr term = multiply(loading(element), covarianceWithNoise(element));
        term = noise.isLocal() && !term.is(0) ? Expr.of(Op.SPACE_MEAN, term) : term;
        for (Expr index : element.args()) {
          term = index.op() == Op.INDEX ? Algebra.sum(index, term) : term;
        }
        rate = add(rate, term);
      }
    }
    Expr variance = multiply(model.timing().step(), rate);
    return hold.is(0) ? variance : choose(hold, Expr.ZERO, variance);
  }

  /**
   * The covariance of a state with the expression: where the noise that moves one takes the other.
   */
  public Expr covarianceWith(Variable variable) {
    return Derivative.along(
        Op.WHITE,
        noiseOf(variable.reference()),
        noise -> {
          Expr element = source(noise).anyElement("#");
          return Rewriter.substitute(covarianceWithNoise(element), element.args(), noise.args());
        });
  }

  /** The covariance of one element of a noise with the expression. */
  private Expr covarianceWithNoise(Expr element) {
    Expr sum = Expr.ZERO;
    for (RandomSource other : sources()) {
      Expr correlation = model.correlations().between(element.name(), other.name());
      if (!correlation.is(0)) {
        sum =
            add(
                sum,
                multiply(correlation, loading(Expr.named(Op.WHITE, other.name(), element.args()))));
      }
    }
    Expr volume =
        model.space().axes().stream().map(Space.Axis::length).reduce(Expr.ONE, Algebra::multiply);
    return element.contains(Op.AXIS) ? divide(sum, volume) : sum;
  }

  /** The weight of one element of a noise; of a cell's noise, its weight within a spatial mean. */
  private Expr loading(Expr element) {
    boolean local = element.contains(Op.AXIS);
    if (local && expression.free().stream().anyMatch(free -> free.op() == Op.AXIS)) {
      return Expr.ZERO;
    }
    Expr own =
        Derivative.along(
            Op.WHITE, noiseTerm, noise -> noise.name().equals(element.name()) ? noise : Expr.ZERO);
    return Derivative.along(
        Op.WHITE, opened(own, element, local), noise -> NoiseTerms.sameSubscripts(noise, element));
  }

  /**
   * Keeps, of each sum over the noise's own index or cells, the one term that holds the element.
   */
  private static Expr opened(Expr e, Expr element, boolean overCells) {
    return Rewriter.rewrite(
        e,
        node -> {
          if (!node.contains(Op.WHITE)) {
            return node;
          }
          if (Op.SPATIAL.contains(node.op()) && element.contains(Op.AXIS)) {
            return overCells && node.op() == Op.SPACE_MEAN
                ? opened(node.arg(0), element, false)
                : Expr.ZERO;
          }
          for (int d = 0; node.op() == Op.SUM && d < element.args().size(); d++) {
            int place = d;
            if (node.find(Op.WHITE).stream()
                .allMatch(noise -> noise.arg(place).equals(node.arg(0)))) {
              Expr term =
                  Rewriter.substitute(node.arg(1), List.of(node.arg(0)), List.of(element.arg(d)));
              return opened(term, element, overCells);
            }
          }
          return null;
        });
  }

  /**
   * The exponential variate of the highest or lowest point. It belongs to a noise, so that all that
   * watches one state sees the same path.
   */
  public Expr variate(boolean upper) {
    LinearForm split = LinearForm.split(noiseTerm, Op.WHITE).orElseThrow();
    Expr variate = Expr.NULL;
    for (Map.Entry<Expr, Expr> term : split.coefficients().entrySet()) {
      Expr noise = term.getKey();
      List<Expr> bound = noise.free().stream().filter(v -> !expression.free().contains(v)).toList();
      List<Expr> subscripts =
          Rewriter.substitute(noise, bound, Collections.nCopies(bound.size(), Expr.ONE)).args();
      Expr along = Expr.named(Op.DRAW, (upper ? RISE : DIP) + noise.name(), subscripts);
      if (split.mixed()) {
        return along;
      }
      Expr against = Expr.named(Op.DRAW, (upper ? DIP : RISE) + noise.name(), subscripts);
      Expr own = choose(Expr.of(Op.LESS, term.getValue(), Expr.ZERO), against, along);
      variate =
          variate.equals(Expr.NULL)
              ? own
              : choose(Expr.of(Op.EQUAL, term.getValue(), Expr.ZERO), variate, own);
    }
    return variate;
  }
}
