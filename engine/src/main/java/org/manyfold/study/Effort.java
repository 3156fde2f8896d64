package org.manyfold.study;

import org.jspecify.annotations.Nullable;

/**
 * How many realizations a point gets.
 *
 * @param least the number that every point gets
 */
public record Effort(long least, @Nullable Precision precision, @Nullable Search search) {
  /** Whether results decide how many more realizations follow. */
  public boolean isAdaptive() {
    return precision != null || search != null;
  }

  /**
   * Go on until a quantity's 95% interval has this half-width.
   *
   * @param relative whether {@code within} is a share of the value
   */
  public record Precision(Quantity target, double within, boolean relative, long most) {}

  /**
   * Find where a quantity crosses a level. The parameter is the last one of a point.
   *
   * @param most realizations per crossing
   */
  public record Search(
      String parameter,
      double low,
      double high,
      Quantity target,
      double level,
      double within,
      long most) {}
}
