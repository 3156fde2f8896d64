package org.manyfold.expr;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A matrix of which only the entries that are listed take memory. Rows and columns count from 0.
 */
public final class SparseMatrix {
  /** One number and its place. */
  public record Entry(int row, int column, double value) {}

  private final int[] rowStarts;
  private final int[] columns;
  private final double[] values;
  private final int width;
  private @Nullable SparseMatrix transposed;

  public SparseMatrix(int rows, int width, List<Entry> entries) {
    this.width = width;
    List<Entry> sorted =
        entries.stream()
            .filter(entry -> entry.value() != 0)
            .sorted(Comparator.comparingInt(Entry::row).thenComparingInt(Entry::column))
            .toList();
    columns = sorted.stream().mapToInt(Entry::column).toArray();
    values = sorted.stream().mapToDouble(Entry::value).toArray();
    rowStarts = new int[rows + 1];
    sorted.forEach(entry -> rowStarts[entry.row() + 1]++);
    for (int row = 0; row < rows; row++) {
      rowStarts[row + 1] += rowStarts[row];
    }
  }

  private int rows() {
    return rowStarts.length - 1;
  }

  /** NaN outside it. */
  double get(int row, int column) {
    if (row < 0 || row >= rows() || column < 0 || column >= width) {
      return Double.NaN;
    }
    int found = Arrays.binarySearch(columns, rowStarts[row], rowStarts[row + 1], column);
    return found < 0 ? 0 : values[found];
  }

  /** Where a row is not zero, in order. */
  IntStream columnsOf(int row) {
    return row < 0 || row >= rows()
        ? IntStream.empty()
        : Arrays.stream(columns, rowStarts[row], rowStarts[row + 1]);
  }

  synchronized SparseMatrix transposed() {
    if (transposed == null) {
      transposed =
          new SparseMatrix(
              width,
              rows(),
              entries()
                  .map(entry -> new Entry(entry.column(), entry.row(), entry.value()))
                  .toList());
    }
    return transposed;
  }

  private Stream<Entry> entries() {
    return IntStream.range(0, rows())
        .boxed()
        .flatMap(
            row ->
                IntStream.range(rowStarts[row], rowStarts[row + 1])
                    .mapToObj(k -> new Entry(row, columns[k], values[k])));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof SparseMatrix that
            && width == that.width
            && Arrays.equals(rowStarts, that.rowStarts)
            && Arrays.equals(columns, that.columns)
            && Arrays.equals(values, that.values));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(columns);
  }

  /** All links, counted from 1. */
  @Override
  public String toString() {
    return entries()
        .map(entry -> (entry.row() + 1) + " to " + (entry.column() + 1) + ": " + entry.value())
        .collect(joining(", "));
  }
}
