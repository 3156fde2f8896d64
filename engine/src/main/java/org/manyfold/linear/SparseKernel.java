package org.manyfold.linear;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.manyfold.simd.KernelCompiler;

/**
 * Sparse LU without pivoting, for one vector of lanes. One text gives the vector code and the
 * scalar, so both round alike. All numbers are places in an array, or distances from such places.
 */
public abstract class SparseKernel {
  private static final String SCALAR =
      """
      static double load(double[] m, int i) { return m[i]; }
      static void store(double[] m, int i, double a) { m[i] = a; }
      static double all(double a) { return a; }
      static double minus(double a) { return -a; }
      static double plus(double a, double b) { return a + b; }
      static double times(double a, double b) { return a * b; }
      static double over(double a, double b) { return a / b; }
      static double fma(double a, double b, double c) { return Math.fma(a, b, c); }
      static double finite(double a) { return a * 0.0 == 0.0 ? a : 0.0; }
      """;

  private static final String VECTOR =
      """
      static final VectorSpecies DOUBLES = DoubleVector.SPECIES_BITS;
      static final Class EXACT = DOUBLES.vectorType();
      static REAL exact(Object a) { return (REAL) EXACT.cast(a); }
      static REAL load(double[] m, int i) { return exact(REAL.fromArray(DOUBLES, m, i)); }
      static void store(double[] m, int i, REAL a) { a.intoArray(m, i); }
      static REAL all(double a) { return exact(REAL.broadcast(DOUBLES, a)); }
      static REAL minus(REAL a) { return exact(a.lanewise(VectorOperators.NEG)); }
      static REAL plus(REAL a, REAL b) { return exact(a.lanewise(VectorOperators.ADD, b)); }
      static REAL times(REAL a, REAL b) { return exact(a.lanewise(VectorOperators.MUL, b)); }
      static REAL over(REAL a, REAL b) { return exact(a.lanewise(VectorOperators.DIV, b)); }
      static REAL fma(REAL a, REAL b, REAL c) { return exact(a.lanewise(VectorOperators.FMA, b, c)); }
      static REAL finite(REAL a) { return exact(all(0.0).blend(a, times(a, all(0.0)).compare(VectorOperators.EQ, all(0.0)))); }
      """;

  /** The factors are kept negated, and each pivot as its reciprocal. */
  private static final String ALGORITHMS =
      """
      protected void gather(double[] m, int from, int[] sources, int to, int[] targets) {
        for (int k = 0; k < sources.length; k++) {
          store(m, to + targets[k], finite(load(m, from + sources[k])));
        }
      }
      static void addRow(double[] m, int multiple, int work, int lu, int stride, int[] columns, int from, int to) {
        for (int q = from; q < to; q++) {
          int place = work + columns[q];
          store(m, place, fma(load(m, multiple), load(m, lu + q * stride), load(m, place)));
        }
      }
      static void scale(double[] m, int place, int factor) {
        store(m, place, times(load(m, place), load(m, factor)));
      }
      static void spread(double[] m, int work, int jacobian, int stride, int[] columns, int from, int to) {
        for (int k = from; k < to; k++) {
          store(m, work + columns[k], load(m, jacobian + k * stride));
        }
      }
      static void collect(double[] m, int work, int lu, int stride, int[] columns, int from, int to) {
        for (int p = from; p < to; p++) {
          store(m, lu + p * stride, load(m, work + columns[p]));
          store(m, work + columns[p], all(0.0));
        }
      }
      static void invert(double[] m, int place, int shift) {
        store(m, place, over(all(1.0), plus(load(m, shift), minus(load(m, place)))));
      }
      protected void factor(double[] m, int jacobian, int shift, int lu, int work, FACTORS f) {
        for (int i = 0; i < f.pivots.length; i++) {
          spread(m, work, jacobian, f.stride, f.jacobianColumns, f.jacobianStarts[i], f.jacobianStarts[i + 1]);
          for (int p = f.starts[i]; p < f.pivots[i]; p++) {
            int k = f.places[p];
            scale(m, work + f.columns[p], lu + f.pivots[k] * f.stride);
            addRow(m, work + f.columns[p], work, lu, f.stride, f.columns, f.pivots[k] + 1, f.starts[k + 1]);
          }
          invert(m, work + f.columns[f.pivots[i]], shift);
          collect(m, work, lu, f.stride, f.columns, f.starts[i], f.starts[i + 1]);
        }
      }
      static void addProducts(double[] m, int place, int x, int lu, int stride, int[] columns, int from, int to) {
        for (int p = from; p < to; p++) {
          store(m, place, fma(load(m, lu + p * stride), load(m, x + columns[p]), load(m, place)));
        }
      }
      protected void solve(double[] m, int lu, int x, FACTORS f) {
        for (int i = 0; i < f.pivots.length; i++) {
          addProducts(m, x + f.columns[f.pivots[i]], x, lu, f.stride, f.columns, f.starts[i], f.pivots[i]);
        }
        for (int i = f.pivots.length - 1; i >= 0; i--) {
          int place = x + f.columns[f.pivots[i]];
          addProducts(m, place, x, lu, f.stride, f.columns, f.pivots[i] + 1, f.starts[i + 1]);
          scale(m, place, lu + f.pivots[i] * f.stride);
        }
      }
      """;

  private static final Map<Integer, SparseKernel> BY_WIDTH = new ConcurrentHashMap<>();

  static SparseKernel ofWidth(int width) {
    return BY_WIDTH.computeIfAbsent(
        width, unused -> KernelCompiler.instantiate(source(width), "SparseLu", SparseKernel.class));
  }

  private static String source(int width) {
    return (width == 1 ? "" : "import jdk.incubator.vector.*;\n")
        + "public final class SparseLu extends "
        + SparseKernel.class.getName()
        + " {\n"
        + (width == 1
            ? SCALAR
            : VECTOR
                .replace("REAL", "DoubleVector")
                .replace("BITS", Integer.toString(width * Double.SIZE)))
        + ALGORITHMS.replace("FACTORS", FactorLayout.class.getName())
        + "}\n";
  }

  /**
   * Copies entries, and takes those that are not finite as zero: an infinite slope would freeze its
   * state.
   */
  protected abstract void gather(double[] m, int from, int[] sources, int to, int[] targets);

  /** Of {@code shift - J}, with a row to work in that is zero before and after. */
  protected abstract void factor(
      double[] m, int jacobian, int shift, int lu, int work, FactorLayout f);

  /** In place. */
  protected abstract void solve(double[] m, int lu, int x, FactorLayout f);
}
