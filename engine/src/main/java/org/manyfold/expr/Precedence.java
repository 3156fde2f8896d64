package org.manyfold.expr;

import java.util.List;
import java.util.stream.Stream;

/** How tightly an operator binds, loosest first. */
enum Precedence {
  OR("or"),
  AND("and"),
  NOT("not"),
  COMPARISON("<", "<=", ">", ">=", "==", "!="),
  SUM("+", "-"),
  PRODUCT("*", "/"),
  NEGATION(),
  POWER("^"),
  ATOM();

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> symbols;

  Precedence(String... symbols) {
    this.symbols = List.of(symbols);
  }

  /** Of an operator other than the minus sign of a negation; {@link #ATOM} for all else. */
  static Precedence of(String symbol) {
    return Stream.of(values())
        .filter(level -> level.symbols.contains(symbol))
        .findFirst()
        .orElse(ATOM);
  }

  Precedence tighter() {
    return Stream.of(values()).filter(level -> level.compareTo(this) > 0).findFirst().orElse(ATOM);
  }

  /** The symbol with the spaces that it is written with. */
  String spaced(String symbol) {
    return compareTo(PRODUCT) < 0 ? " " + symbol + " " : symbol;
  }

  /** Text of this precedence, for a place that needs another. */
  String within(Precedence needed, String text) {
    return compareTo(needed) < 0 ? "(" + text + ")" : text;
  }
}
