package org.manyfold.expr;

import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import org.manyfold.simd.Value;

/**
 * A continuous function, and all that Manyfold knows of it. {@link MathFunctions} has the rows.
 *
 * @param scalar for constants; it has to give the same bits on every JDK, as {@link StrictMath}
 *     does
 * @param lanes for all that changes during a realization
 */
public record MathFunction(
    String name,
    DoubleBinaryOperator scalar,
    BinaryOperator<Value> lanes,
    ChainRule chainRule,
    List<Trait> traits) {
  /** Gives the change of a call from that of each argument. */
  @FunctionalInterface
  public interface ChainRule {
    Expr change(Expr call, List<Expr> ofArguments);
  }

  /** A fact that the analysis of a model uses. */
  public sealed interface Trait permits Shape, Range, Hazard {}

  /** Of the graph. */
  public enum Shape implements Trait {
    ODD,
    /** In each argument. */
    EVEN,
    INCREASING,
    DECREASING,
    /** Peaks or crosses zero at every multiple of pi/2. */
    WAVE,
    /** Comes to a point at zero, where its square is smooth. */
    ROOT,
    /** Can make a pulse or a front in time where an argument passes zero. */
    FRONT
  }

  /** The values that it can take. */
  public record Range(double min, double max) implements Trait {}

  public Expr of(Expr... arguments) {
    return Expr.named(Op.FUNCTION, name, List.of(arguments));
  }

  public boolean is(Shape shape) {
    return traits.contains(shape);
  }

  public Range range() {
    return trait(Range.class).orElse(new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  Optional<Hazard> hazard() {
    return trait(Hazard.class);
  }

  private <T> Optional<T> trait(Class<T> kind) {
    return traits.stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }
}
