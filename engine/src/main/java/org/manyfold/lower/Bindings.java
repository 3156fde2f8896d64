package org.manyfold.lower;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.simd.Value;

/**
 * What the leaves of an expression stand for at one moment of a step.
 *
 * @param states by name
 * @param others the time, the noises and whatever else is not a state
 */
public record Bindings(
    Function<String, Field> states, BiFunction<ElementEmitter, Expr, Value> others) {
  /** For work that evaluates constants only. */
  public static final Bindings NONE =
      new Bindings(
          name -> {
            throw new IllegalStateException("no state " + name + " here");
          },
          (at, leaf) -> {
            throw new IllegalStateException("no value of " + leaf + " here");
          });

  /** Gives one more kind of leaf a meaning. */
  public Bindings with(Op kind, BiFunction<ElementEmitter, Expr, Value> meaning) {
    return new Bindings(
        states, (at, leaf) -> (leaf.op() == kind ? meaning : others).apply(at, leaf));
  }
}
