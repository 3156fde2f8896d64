package org.manyfold.expr;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.manyfold.input.Numbers;

/** Writes an expression in the study language, with no more brackets than it needs. */
final class Printer {
  private Printer() {}

  static String print(Expr e) {
    if (!e.op().symbol().isEmpty()) {
      Precedence level = level(e);
      boolean bindsRight = level == Precedence.POWER;
      return inside(e.arg(0), bindsRight ? Precedence.ATOM : level)
          + level.spaced(e.op().symbol())
          + inside(e.arg(1), bindsRight ? level : level.tighter());
    }
    return switch (e.op()) {
      case NUMBER -> Numbers.exact(e.value());
      case PARAMETER, SWEPT, INDEX, AXIS, TABLE, STATISTIC -> e.name();
      case TIME -> "t";
      case VARIATE -> e.name() + "(" + list(e.args().subList(1, e.args().size())) + ")";
      case LOOKUP -> e.name() + (e.value() == 0 ? "" : "'") + "(" + e.arg(0) + ")";
      case STATE, WHITE, COLOURED, DRAW, STORED -> e.name() + subscripts(e.args());
      case DELAYED ->
          e.name()
              + subscripts(e.args().subList(1, e.args().size()))
              + (e.value() == 0 ? "(" : "'(")
              + e.arg(0)
              + ")";
      case ELEMENT -> e.arg(0).name() + subscripts(e.args().subList(1, e.args().size()));
      case NEGATE -> "-" + inside(e.arg(0), level(e));
      case NOT -> "not " + inside(e.arg(0), level(e));
      case LAPLACIAN -> "laplacian(" + e.arg(0) + ")";
      case GRADIENT -> "gradient(" + e.arg(0) + ", " + e.arg(2 + (int) e.value()) + ")";
      case NEIGHBOUR -> e.name() + "(" + e.arg(0) + ", " + e.arg(2 + (int) e.value()) + ")";
      case FUNCTION, TIME_REDUCTION -> e.name() + "(" + list(e.args()) + ")";
      default -> e.op().word() + "(" + list(e.args()) + ")";
    };
  }

  private static String subscripts(List<Expr> all) {
    List<Expr> indices = all.stream().filter(subscript -> subscript.op() != Op.AXIS).toList();
    return indices.isEmpty() ? "" : "[" + list(indices) + "]";
  }

  private static String list(List<Expr> parts) {
    return parts.stream().map(Printer::print).collect(joining(", "));
  }

  private static String inside(Expr e, Precedence needed) {
    return level(e).within(needed, print(e));
  }

  private static Precedence level(Expr e) {
    if (e.op() == Op.NEGATE || (e.op() == Op.NUMBER && e.value() < 0)) {
      return Precedence.NEGATION;
    }
    return e.op() == Op.NOT ? Precedence.NOT : Precedence.of(e.op().symbol());
  }
}
