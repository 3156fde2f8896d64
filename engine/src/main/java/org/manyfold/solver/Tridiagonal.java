package org.manyfold.solver;

import org.manyfold.model.Space;

/**
 * The factors of {@code I - r L} along one axis, where L is the second difference.
 *
 * <p>With them, {@code e[k] = u[k] + forward[k] e[k-1]} and {@code y[k] = pivot[k] e[k] +
 * backward[k] y[k+1]} give twice the solution for the right-hand side u (Thomas's algorithm). A
 * periodic axis adds {@code wrap[k] (y[0] + y[last])} (Sherman and Morrison).
 */
final class Tridiagonal {
  static final int FORWARD = 0;
  static final int PIVOT = 1;
  static final int BACKWARD = 2;
  static final int WRAP = 3;
  static final int COLUMNS = 4;

  private Tridiagonal() {}

  /** A row of {@link #COLUMNS} numbers for each cell. */
  static double[] factor(Space space, Space.Axis axis, boolean fixed, int size, double r) {
    boolean periodic = axis.isPeriodic();
    double[] rows = new double[size * COLUMNS];
    double inverse = 0;
    double above = 0;
    for (int k = 0; k < size; k++) {
      boolean edge = k == 0 || k == size - 1;
      boolean held = fixed && axis.side(k > 0) == Space.Boundary.FIXED;
      double edgeNeighbour = !space.hasEdgeNodes(axis) ? r : held ? 0 : 2 * r;
      double edgeDiagonal = 1 + (periodic || (held && !space.nodes()) ? 3 * r : edgeNeighbour);
      double neighbour = edge ? edgeNeighbour : r;
      double forward = neighbour * inverse;
      inverse = 1 / ((edge ? edgeDiagonal : 1 + 2 * r) - forward * above);
      above = k == size - 1 ? 0 : neighbour;
      rows[k * COLUMNS + FORWARD] = forward;
      rows[k * COLUMNS + PIVOT] = 2 * inverse;
      rows[k * COLUMNS + BACKWARD] = above * inverse;
    }
    if (periodic) {
      addWrap(rows, size, r);
    }
    return rows;
  }

  private static void addWrap(double[] rows, int size, double r) {
    double[] z = new double[size];
    for (int k = 0; k < size; k++) {
      z[k] =
          (k == 0 || k == size - 1 ? 1 : 0) + (k == 0 ? 0 : rows[k * COLUMNS + FORWARD] * z[k - 1]);
    }
    for (int k = size - 1; k >= 0; k--) {
      z[k] =
          rows[k * COLUMNS + PIVOT] / 2 * z[k]
              + (k == size - 1 ? 0 : rows[k * COLUMNS + BACKWARD] * z[k + 1]);
    }
    for (int k = 0; k < size; k++) {
      double wrap = z[k] * r / (1 - r * (z[0] + z[size - 1]));
      // Far from the ends this decays into subnormals, which some processors are slow at.
      rows[k * COLUMNS + WRAP] = Math.abs(wrap) < 1e-200 ? 0 : wrap;
    }
  }
}
