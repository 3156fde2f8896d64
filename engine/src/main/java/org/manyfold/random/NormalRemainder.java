package org.manyfold.random;

/**
 * Samples what {@link NormalCurve} leaves of the normal density: both tails, and a thin ripple
 * between them. This is Marsaglia's exact-approximation idea (1984, J. Am. Stat. Assoc. 79, 218).
 *
 * <p>The sampling is by rejection in the curve's argument, under rectangles of equal area. Its
 * random bits are hashed from the value that it replaces, so it takes none from the stream.
 */
public final class NormalRemainder {
  static final int RECTANGLES = 4096;

  /** Cells halve in width toward the pole so many times; beyond them the density underflows. */
  private static final int OCTAVES = 20;

  private static final int CELLS_PER_OCTAVE = 8;
  private static final int PROBES_PER_CELL = 16;

  /** Covers the peaks between the probes. */
  private static final double MARGIN = 1.1;

  /** Covers what three probes miss of the density in one rectangle, as a share of its height. */
  private static final double SLACK = 0.005;

  static final double[] LEFTS = new double[RECTANGLES];
  static final double[] WIDTHS = new double[RECTANGLES];
  static final double AREA = layRectangles();

  /** For each rectangle, a share of its height that is always under the density, and one over. */
  static final float[] SQUEEZES = squeezes();

  private NormalRemainder() {}

  /** The normal density, carried to the curve's argument, less what the curve covers. */
  static double density(double u) {
    double z = NormalCurve.at(u);
    double normal = StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    return normal * NormalCurve.slope(u) - (z <= NormalCurve.LIMIT ? 1 : 0);
  }

  private static double edge(int cell) {
    double within = 1 - 0.5 * (cell % CELLS_PER_OCTAVE) / CELLS_PER_OCTAVE;
    return NormalCurve.END * (1 - Math.scalb(within, -(cell / CELLS_PER_OCTAVE)));
  }

  /** Rectangles that are left over keep the width zero, and reject everything. */
  private static double layRectangles() {
    double[] areas = new double[OCTAVES * CELLS_PER_OCTAVE];
    double total = 0;
    for (int cell = 0; cell < areas.length; cell++) {
      double width = edge(cell + 1) - edge(cell);
      for (int probe = 0; probe <= PROBES_PER_CELL; probe++) {
        double height = density(edge(cell) + width * probe / PROBES_PER_CELL);
        areas[cell] = Math.max(areas[cell], MARGIN * height * width);
      }
      total += areas[cell];
    }
    double area = total / (RECTANGLES - areas.length);
    int next = 0;
    for (int cell = 0; cell < areas.length; cell++) {
      int slices = (int) (areas[cell] / area) + 1;
      for (int slice = 0; slice < slices; slice++, next++) {
        WIDTHS[next] = (edge(cell + 1) - edge(cell)) / slices;
        LEFTS[next] = edge(cell) + slice * WIDTHS[next];
      }
    }
    return area;
  }

  private static float[] squeezes() {
    float[] squeezes = new float[2 * RECTANGLES];
    double right = density(0);
    for (int rectangle = 0; rectangle < RECTANGLES; rectangle++) {
      double width = WIDTHS[rectangle];
      double left = right;
      right = density(LEFTS[rectangle] + width);
      double bend = Math.abs(left + right - 2 * density(LEFTS[rectangle] + width / 2));
      squeezes[2 * rectangle] = (float) ((Math.min(left, right) - bend) * width / AREA - SLACK);
      squeezes[2 * rectangle + 1] = (float) ((Math.max(left, right) + bend) * width / AREA + SLACK);
    }
    return squeezes;
  }

  /** For generated code: replaces those of some values that lie beyond the curve's limit. */
  public static void fixUp(double[] values, int from, int to, int stride) {
    for (int i = from; i < to; i += stride) {
      if (Math.abs(values[i]) > NormalCurve.LIMIT) {
        values[i] = Math.copySign(magnitude(Double.doubleToRawLongBits(values[i])), values[i]);
      }
    }
  }

  private static double magnitude(long seed) {
    for (long count = 0; ; count += 2) {
      long where = SplitMix.word(seed, count);
      int rectangle = (int) where & (RECTANGLES - 1);
      double u = LEFTS[rectangle] + WIDTHS[rectangle] * fraction(where);
      double height = fraction(SplitMix.word(seed, count + 1));
      if (height < SQUEEZES[2 * rectangle]
          || (height < SQUEEZES[2 * rectangle + 1]
              && AREA * height < WIDTHS[rectangle] * density(u))) {
        return NormalCurve.at(u);
      }
    }
  }

  private static double fraction(long bits) {
    return (bits >>> 12) * 0x1p-52;
  }
}
