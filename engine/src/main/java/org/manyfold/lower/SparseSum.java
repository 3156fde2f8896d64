package org.manyfold.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.expr.Sparsity;

/**
 * A sum whose terms are mostly zero, as one loop over the others. They are added in their order, so
 * the result is that of the whole sum.
 *
 * @param outer the index of the rows
 * @param link runs over the terms that count
 * @param row of each link, and {@code column} likewise
 */
record SparseSum(Expr sum, Expr outer, Expr link, Expr row, Expr column) {
  /** With more links among its entries than this, a matrix is faster as it is. */
  private static final double DENSEST = 0.25;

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
    List<Expr> rows = new ArrayList<>();
    List<Expr> columns = new ArrayList<>();
    for (int i = 1; i <= height && rows.size() <= most; i++) {
      Expr row = Expr.number(i);
      sparsity
          .terms(context.point().with(outer, i))
          .forEach(
              j -> {
                rows.add(row);
                columns.add(Expr.number(j));
              });
    }
    if (rows.size() > most) {
      return Optional.empty();
    }
    Expr link = Expr.named(Op.INDEX, "link of " + sum.arg(0), List.of(Expr.number(rows.size())));
    BiFunction<Expr, List<Expr>, Expr> end =
        (index, nodes) -> Expr.of(Op.ELEMENT, Expr.of(Op.TABLE, index + " of", 1, nodes), link);
    return Optional.of(
        new SparseSum(sum, outer, link, end.apply(outer, rows), end.apply(sum.arg(0), columns)));
  }

  /** Adds the terms to a result that is zero. */
  void addTo(LoopBuilder builder, Field result) {
    if (link.arg(0).is(0)) {
      return;
    }
    List<Expr> ends = List.of(outer, sum.arg(0));
    Expr term =
        Rewriter.substitute(
            Rewriter.rewrite(sum.arg(1), node -> ofOneNode(builder, node)),
            ends,
            List.of(row, column));
    Expr target =
        Rewriter.substitute(Expr.named(Op.STORED, "", sum.free()), ends, List.of(row, column));
    builder.before(
        target.free(),
        at -> at.store(result, target, at.load(result, target).plus(at.value(term))));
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
