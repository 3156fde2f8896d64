package org.manyfold.model;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Sparsity;

/**
 * What a model reads of its own past.
 *
 * @param reads the nodes of the kind {@link Op#DELAYED} in the whole study
 * @param histories by state, over its domain and as it is stored; the others keep their initial
 *     value
 * @param maxLag of the lags that are not constant
 */
public record Delays(List<Expr> reads, Map<String, Expr> histories, Expr maxLag) {
  public static Expr read(Expr state, Expr time) {
    return Expr.named(
        Op.DELAYED, state.name(), Stream.concat(Stream.of(time), state.args().stream()).toList());
  }

  /** The element that a read means. */
  public static Expr state(Expr read) {
    return Expr.named(Op.STATE, read.name(), read.args().subList(1, read.args().size()));
  }

  /** The values of a constant lag. Of a list of links, those that are there. */
  public static DoubleStream values(Expr lag, Space space, Evaluator point) {
    List<Expr> free = lag.free();
    Sparsity links =
        free.size() == 2 && free.get(1).op() == Op.INDEX
            ? Sparsity.byLinks(Expr.of(Op.SUM, free.get(1), lag)).orElse(null)
            : null;
    return links == null
        ? space.over(free, point).mapToDouble(element -> element.value(lag))
        : space
            .over(free.subList(0, 1), point)
            .flatMapToDouble(
                row -> links.terms(row).mapToDouble(j -> row.with(links.index(), j).value(lag)));
  }

  public boolean isEmpty() {
    return reads.isEmpty();
  }

  /** Constants that bound all lags. */
  public List<Expr> lags() {
    return reads.stream()
        .map(read -> read.hasConstantLag() ? read.arg(0).arg(1) : maxLag)
        .distinct()
        .toList();
  }

  public double longestLag(Space space, Evaluator point) {
    return lags().stream().flatMapToDouble(lag -> values(lag, space, point)).max().orElse(0);
  }

  /** The states whose past is kept, perturbations included. */
  public List<Variable> remembered(List<Variable> variables) {
    Set<String> names =
        Stream.concat(
                reads.stream(), variables.stream().flatMap(v -> v.rate().find(Op.DELAYED).stream()))
            .map(Expr::name)
            .collect(toSet());
    return variables.stream().filter(variable -> names.contains(variable.name())).toList();
  }
}
