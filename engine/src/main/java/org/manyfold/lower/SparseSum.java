package org.manyfold.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.expr.Sparsity;
import org.manyfold.simd.Value;
import org.manyfold.stats.EvenSelection;

/**
 * A sum whose terms are mostly zero, as loops over the others. They are added in their order, so
 * the result is that of the whole sum.
 *
 * @param outer the index of the rows
 * @param columns for each row, the values of the sum's index whose terms count
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SparseSum(Expr sum, Expr outer, int[][] columns) {
  /** With more links among its entries than this, a matrix is faster as it is. */
  private static final double DENSEST = 0.25;

  /** If all of these are dense, a formula is not worked out for the others. */
  private static final int ROWS_TRIED = 16;

  private static final int MOST_TOGETHER = 4;
  private static final double MOST_LINKS = 2e7;

  private static final Set<Op> COSTLY =
      Set.of(Op.FUNCTION, Op.POWER, Op.SUM, Op.LOOKUP, Op.DELAYED);

  static Optional<SparseSum> of(CodegenContext context, Expr sum) {
    Sparsity sparsity = Sparsity.of(sum).orElse(null);
    if (sparsity == null || sparsity.outerIndices().size() != 1) {
      return Optional.empty();
    }
    Expr outer = sparsity.outerIndices().get(0);
    int height = context.extent(outer);
    double most = Math.min(MOST_LINKS, DENSEST * height * context.extent(sum.arg(0)));
    if (Sparsity.byLinks(sum).isEmpty()
        && EvenSelection.positions(height, ROWS_TRIED)
            .allMatch(
                row ->
                    sparsity.terms(context.point().with(outer, row + 1.0)).count() * height
                        > 2 * most)) {
      return Optional.empty();
    }
    int[][] columns = new int[height][];
    long links = 0;
    for (int row = 0; row < height && links <= most; row++) {
      columns[row] = sparsity.terms(context.point().with(outer, row + 1)).toArray();
      links += columns[row].length;
    }
    return links > most ? Optional.empty() : Optional.of(new SparseSum(sum, outer, columns));
  }

  /**
   * Adds the terms to a result that is zero. Light ones go several at a time, which shares the work
   * of their row.
   */
  void addTo(LoopBuilder builder, Field result) {
    Expr term = Rewriter.rewrite(sum.arg(1), node -> ofOneNode(builder, node));
    boolean light =
        COSTLY.stream()
            .noneMatch(op -> term.find(op).stream().anyMatch(node -> !node.isConstant()));
    int[] done = new int[columns.length];
    for (int together = light ? MOST_TOGETHER : 1; together >= 1; together /= 2) {
      addRuns(builder, result, term, together, done);
    }
  }

  /** One loop over all runs of so many links that are left in the rows. */
  private void addRuns(LoopBuilder builder, Field result, Expr term, int length, int[] done) {
    List<Expr> rows = new ArrayList<>();
    List<List<Expr>> ends = Stream.<List<Expr>>generate(ArrayList::new).limit(length).toList();
    for (int row = 0; row < columns.length; row++) {
      while (done[row] + length <= columns[row].length) {
        rows.add(Expr.number(row + 1.0));
        for (List<Expr> end : ends) {
          end.add(Expr.number(columns[row][done[row]++]));
        }
      }
    }
    if (rows.isEmpty()) {
      return;
    }
    Expr run = Expr.named(Op.INDEX, "link", List.of(Expr.number(rows.size())));
    BiFunction<Expr, List<Expr>, Expr> node =
        (index, nodes) -> Expr.of(Op.ELEMENT, Expr.of(Op.TABLE, index + " of ", 1, nodes), run);
    Expr row = node.apply(outer, rows);
    List<Expr> terms =
        ends.stream()
            .map(
                end ->
                    Rewriter.substitute(
                        term,
                        List.of(outer, sum.arg(0)),
                        List.of(row, node.apply(sum.arg(0), end))))
            .toList();
    Expr target =
        Rewriter.substitute(Expr.named(Op.STORED, "", sum.free()), List.of(outer), List.of(row));
    builder.before(
        target.free(),
        at -> {
          List<Value> values = terms.stream().map(at::value).toList();
          at.store(result, target, values.stream().reduce(at.load(result, target), Value::plus));
        });
  }

  /** What is costly and belongs to one end of a link is worked out once for each node. */
  private @Nullable Expr ofOneNode(LoopBuilder builder, Expr e) {
    if (e.isConstant() || e.free().contains(outer) == e.free().contains(sum.arg(0))) {
      return e.isConstant() || !e.free().contains(outer) ? e : null;
    }
    return COSTLY.contains(e.op()) || Op.SPATIAL.contains(e.op())
        ? builder.context.referenceTo(builder.table(e))
        : null;
  }
}
