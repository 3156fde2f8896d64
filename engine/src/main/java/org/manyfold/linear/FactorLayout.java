package org.manyfold.linear;

import java.util.Arrays;

/**
 * Where the entries of a Jacobian and of its factors lie, row by row in the order of elimination.
 */
public final class FactorLayout {
  /** Between two entries of one lane. */
  public final int stride;

  /** The first entry of each row of the factors, and its entry on the diagonal. */
  public final int[] starts;

  public final int[] pivots;

  /**
   * Of each entry: the place of its column in the order, and that of the column's unknown in a
   * vector.
   */
  public final int[] places;

  public final int[] columns;

  /** The same for the Jacobian. */
  public final int[] jacobianStarts;

  public final int[] jacobianColumns;

  /** With the place of each unknown in a vector. */
  FactorLayout(Elimination order, int[] offsets, int stride) {
    this.stride = stride;
    int size = offsets.length;
    int[][] earlier = Elimination.transposed(order.later);
    starts = new int[size + 1];
    pivots = new int[size];
    jacobianStarts = new int[size + 1];
    places = new int[Math.toIntExact(order.entries())];
    for (int i = 0; i < size; i++) {
      pivots[i] = starts[i] + earlier[i].length;
      starts[i + 1] = pivots[i] + 1 + order.later[i].length;
      System.arraycopy(earlier[i], 0, places, starts[i], earlier[i].length);
      places[pivots[i]] = i;
      System.arraycopy(order.later[i], 0, places, pivots[i] + 1, order.later[i].length);
      jacobianStarts[i + 1] = jacobianStarts[i] + order.pattern[order.unknowns[i]].length;
    }
    columns = Arrays.stream(places).map(place -> offsets[order.unknowns[place]]).toArray();
    jacobianColumns =
        Arrays.stream(order.unknowns)
            .flatMap(row -> Arrays.stream(order.pattern[row]))
            .map(column -> offsets[column])
            .toArray();
  }
}
