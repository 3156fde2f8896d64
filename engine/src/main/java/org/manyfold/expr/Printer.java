package org.manyfold.expr;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.manyfold.input.Numbers;

/** Writes an expression in the study language, with no more brackets than it needs. */
final class Printer {
  private static final int ATOM = 9;

  private Printer() {}

  static String print(Expr e) {
    if (!e.op().symbol().isEmpty()) {
      int level = level(e);
      boolean bindsRight = e.op() == Op.POWER;
      String gap = level < level(Op.MULTIPLY) ? " " : "";
      return inside(e.arg(0), bindsRight ? ATOM : level)
          + gap
          + e.op().symbol()
          + gap
          + inside(e.arg(1), bindsRight ? level : level + 1);
    }
    return switch (e.op()) {
      case NUMBER -> Numbers.exact(e.value());
      case PARAMETER, SWEPT, INDEX, AXIS, TABLE, STATISTIC -> e.name();
      case TIME -> "t";
      case STATE, WHITE, COLOURED, DRAW -> e.name() + subscripts(e.args());
      case ELEMENT -> e.arg(0).name() + subscripts(e.args().subList(1, e.args().size()));
      case NEGATE -> "-" + inside(e.arg(0), level(e));
      case NOT -> "not " + inside(e.arg(0), level(e));
      case LAPLACIAN -> "laplacian(" + e.arg(0) + ")";
      case GRADIENT -> "gradient(" + e.arg(0) + ", " + e.arg(2 + (int) e.value()) + ")";
      case WATCH -> e.name() + "(" + list(e.args()) + ")";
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

  private static String inside(Expr e, int level) {
    return level(e) < level ? "(" + print(e) + ")" : print(e);
  }

  private static int level(Expr e) {
    return e.op() == Op.NUMBER && e.value() < 0 ? level(Op.NEGATE) : level(e.op());
  }

  private static int level(Op op) {
    return switch (op) {
      case OR -> 1;
      case AND -> 2;
      case NOT -> 3;
      case LESS, AT_MOST, EQUAL, UNEQUAL -> 4;
      case ADD, SUBTRACT -> 5;
      case MULTIPLY, DIVIDE -> 6;
      case NEGATE -> 7;
      case POWER -> 8;
      default -> ATOM;
    };
  }
}
