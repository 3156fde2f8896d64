package org.manyfold.linear;

import static java.util.Objects.requireNonNull;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Optional;
import java.util.TreeSet;
import org.manyfold.expr.Evaluator;
import org.manyfold.model.Model;

/**
 * An order in which to eliminate the unknowns of a sparse matrix, and the entries that then arise.
 * It takes the one with the fewest neighbours first (Tinney and Walker 1967, Proc. IEEE 55, 1801).
 */
public final class Elimination {
  /** Of the factors. */
  public static final long MOST_ENTRIES = 10_000_000;

  private static final double MOST_OPERATIONS = 2e9;

  /** The last one found, as the points and variants of a study mostly share it. */
  private static SoftReference<Elimination> latest = new SoftReference<>(null);

  /** The columns of each row of the matrix. */
  final int[][] pattern;

  /** The unknown at each place of the order, and the inverse of that. */
  final int[] unknowns;

  final int[] places;

  /**
   * For each place, the later ones in its row of the upper factor; its column of the lower has the
   * same.
   */
  final int[][] later;

  private long entries;
  private double operations;

  private Elimination(int[][] pattern) {
    this.pattern = pattern;
    unknowns = new int[pattern.length];
    places = new int[pattern.length];
    later = new int[pattern.length][];
  }

  /** For the Jacobian of a model. Empty if its factors would be too large. */
  public static Optional<Elimination> of(Model model, Evaluator point) {
    return JacobianPattern.of(model, point, MOST_ENTRIES).flatMap(Elimination::of);
  }

  static synchronized Optional<Elimination> of(int[][] pattern) {
    Elimination known = latest.get();
    if (known == null || !Arrays.deepEquals(known.pattern, pattern)) {
      known = new Elimination(pattern);
      known.order();
      latest = new SoftReference<>(known);
    }
    return known.isAffordable() ? Optional.of(known) : Optional.empty();
  }

  private boolean isAffordable() {
    return entries <= MOST_ENTRIES && operations <= MOST_OPERATIONS;
  }

  long entries() {
    return entries;
  }

  double operations() {
    return operations;
  }

  private void order() {
    int size = pattern.length;
    int[][] neighbours = transposed(pattern);
    TreeSet<Long> byDegree = new TreeSet<>();
    for (int i = 0; i < size; i++) {
      neighbours[i] = union(neighbours[i], pattern[i], i, i);
      byDegree.add(key(neighbours, i));
    }
    for (int place = 0; place < size && isAffordable(); place++) {
      int next = requireNonNull(byDegree.pollFirst()).intValue();
      int[] others = neighbours[next];
      if (others.length == size - place - 1) {
        finishDense(place, union(others, new int[] {next}, -1, -1));
        break;
      }
      eliminate(place, next, others);
      for (int other : others) {
        byDegree.remove(key(neighbours, other));
        neighbours[other] = union(neighbours[other], others, next, other);
        byDegree.add(key(neighbours, other));
      }
    }
    for (int place = 0; place < size && isAffordable(); place++) {
      later[place] = Arrays.stream(later[place]).map(unknown -> places[unknown]).sorted().toArray();
    }
  }

  private void finishDense(int first, int[] left) {
    for (int i = 0; i < left.length && isAffordable(); i++) {
      eliminate(first + i, left[i], Arrays.copyOfRange(left, i + 1, left.length));
    }
  }

  private void eliminate(int place, int unknown, int[] others) {
    unknowns[place] = unknown;
    places[unknown] = place;
    later[place] = others;
    entries += 1 + 2L * others.length;
    operations += (double) others.length * others.length;
  }

  private static long key(int[][] neighbours, int unknown) {
    return (long) neighbours[unknown].length << Integer.SIZE | unknown;
  }

  /** Of two sorted sets, without two members. */
  private static int[] union(int[] a, int[] b, int without, int alsoWithout) {
    int[] both = new int[a.length + b.length];
    int count = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; ) {
      int least =
          Math.min(
              i < a.length ? a[i] : Integer.MAX_VALUE, j < b.length ? b[j] : Integer.MAX_VALUE);
      i += i < a.length && a[i] == least ? 1 : 0;
      j += j < b.length && b[j] == least ? 1 : 0;
      if (least != without && least != alsoWithout) {
        both[count++] = least;
      }
    }
    return Arrays.copyOf(both, count);
  }

  /** The rows of each column, in order. */
  static int[][] transposed(int[][] rows) {
    int[] counts = new int[rows.length];
    Arrays.stream(rows).flatMapToInt(Arrays::stream).forEach(column -> counts[column]++);
    int[][] columns = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = rows.length - 1; row >= 0; row--) {
      for (int column : rows[row]) {
        columns[column][--counts[column]] = row;
      }
    }
    return columns;
  }
}
