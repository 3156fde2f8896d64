package org.manyfold.lower;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Value;

/**
 * What the leaves of an expression stand for at one moment of a step.
 *
 * @param states by name
 * @param others the time, the noises and whatever else is not a state
 */
public record Inputs(Function<String, Field> states, BiFunction<Site, Expr, Value> others) {
  /** For work that evaluates constants only. */
  public static final Inputs NONE =
      new Inputs(
          name -> {
            throw new IllegalStateException("no state " + name + " here");
          },
          (site, leaf) -> {
            throw new IllegalStateException("no value of " + leaf + " here");
          });

  /** Gives one more kind of leaf a meaning. */
  public Inputs with(Op kind, BiFunction<Site, Expr, Value> meaning) {
    return new Inputs(
        states, (site, leaf) -> (leaf.op() == kind ? meaning : others).apply(site, leaf));
  }
}
