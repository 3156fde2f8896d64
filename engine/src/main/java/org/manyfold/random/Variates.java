package org.manyfold.random;

import java.util.List;
import org.manyfold.lanes.Elementary;
import org.manyfold.lanes.Trigonometry;
import org.manyfold.lanes.Value;

/** Turns random bits into variates, without branches or rejection, so that lanes stay in step. */
public final class Variates {
  private static final long ONE = Double.doubleToLongBits(1);

  private Variates() {}

  /** Uniform on the open interval from 0 to 1, with 52 random bits. */
  public static Value uniform(Value bits) {
    return betweenOneAndTwo(bits).plus(0x1p-53 - 1);
  }

  private static Value betweenOneAndTwo(Value bits) {
    return bits.shiftRight(12).or(ONE).asDouble();
  }

  /** The radius of a Box-Muller pair divided by sqrt 2, with a random sign. */
  public static Value radius(Value bits) {
    Value radius = Elementary.logOfNormal(uniform(bits)).negate().sqrt();
    return radius.bits().xor(bits.shiftLeft(63)).asDouble();
  }

  /**
   * Two independent standard normals (Box and Muller 1958), each at most 8.57 in size.
   *
   * @param radius from {@link #radius}, of other bits
   */
  public static List<Value> normals(Value radius, Value bits) {
    // Doubling this angle covers half the circle; the sign of the radius gives the other half.
    Value angle = uniform(bits).plus(-0.5).times(Math.PI / 2);
    Value sin = Trigonometry.sinOfSmall(angle);
    Value scaledSin = sin.times(2 * Math.sqrt(2));
    return List.of(
        scaledSin.negate().fma(sin, sin.constant(Math.sqrt(2))).times(radius),
        scaledSin.times(Trigonometry.cosOfSmall(angle)).times(radius));
  }
}
