package org.manyfold.folder;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.filter2.predicate.FilterPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a reader needs. Parquet's statistics let it skip most others, but not all.
 *
 * @param points by number; null for all
 * @param realizations the first so many
 */
public record RowSelection(@Nullable Set<Long> points, long realizations) {
  public static final RowSelection ALL = new RowSelection(null, Long.MAX_VALUE);

  /** At least the rows of both. */
  public RowSelection or(RowSelection other) {
    Set<Long> both = null;
    if (points != null && other.points != null) {
      both = new HashSet<>(points);
      both.addAll(other.points);
    }
    return new RowSelection(both, Math.max(realizations, other.realizations));
  }

  FilterCompat.Filter filter() {
    FilterPredicate wanted = points == null || points.isEmpty() ? null : anyOf(List.copyOf(points));
    if (realizations < Long.MAX_VALUE) {
      FilterPredicate early = FilterApi.lt(FilterApi.longColumn("realization"), realizations);
      wanted = wanted == null ? early : FilterApi.and(wanted, early);
    }
    return wanted == null ? FilterCompat.NOOP : FilterCompat.get(wanted);
  }

  /** Parquet's own "in" skips pages by the least and the greatest value alone. */
  private static FilterPredicate anyOf(List<Long> numbers) {
    int half = numbers.size() / 2;
    return half == 0
        ? FilterApi.eq(FilterApi.longColumn("point"), numbers.get(0))
        : FilterApi.or(
            anyOf(numbers.subList(0, half)), anyOf(numbers.subList(half, numbers.size())));
  }
}
