package org.manyfold.expr;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.manyfold.expr.Lexer.Token;
import org.manyfold.expr.SyntaxTree.Kind;
import org.manyfold.input.InputException;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** Reads an expression by recursive descent, loosest operator first. */
public final class Parser {
  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  private final List<Token> tokens;
  private final IntFunction<SourceLocation> places;
  private final IdentityHashMap<SyntaxTree, Integer> depths = new IdentityHashMap<>();
  private int next;
  private int nesting;

  private Parser(List<Token> tokens, IntFunction<SourceLocation> places) {
    this.tokens = tokens;
    this.places = places;
  }

  /**
   * Parses the whole text.
   *
   * @param places where an offset into the text lies in the user's file
   */
  public static SyntaxTree parse(String text, IntFunction<SourceLocation> places) {
    if (text.length() > Limits.EXPRESSION_CHARACTERS) {
      throw places
          .apply(0)
          .error(
              "this expression is longer than the limit of "
                  + Numbers.count(Limits.EXPRESSION_CHARACTERS)
                  + " characters. Name its parts under let, or use indices and sum.");
    }
    Parser parser = new Parser(Lexer.tokens(text, places), places);
    SyntaxTree whole = parser.or();
    if (parser.peek().type() != Lexer.Type.END) {
      throw parser.unexpected("an operator");
    }
    return whole;
  }

  private SyntaxTree or() {
    return chain(this::and, Set.of("or"));
  }

  private SyntaxTree and() {
    return chain(this::not, Set.of("and"));
  }

  private SyntaxTree not() {
    return at("not") ? operator(take(), nested(this::not)) : comparison();
  }

  /** Reads {@code a < b < c} as mathematics does. */
  private SyntaxTree comparison() {
    SyntaxTree left = sum();
    SyntaxTree all = null;
    while (COMPARISONS.contains(peek().text())) {
      Token relation = take();
      SyntaxTree right = sum();
      SyntaxTree one = operator(relation, left, right);
      all = all == null ? one : node(Kind.OPERATOR, "and", List.of(all, one), relation.offset());
      left = right;
    }
    return all == null ? left : all;
  }

  private SyntaxTree sum() {
    return chain(this::product, Set.of("+", "-"));
  }

  private SyntaxTree product() {
    return chain(this::signed, Set.of("*", "/"));
  }

  private SyntaxTree signed() {
    if (skip("+")) {
      return nested(this::signed);
    }
    if (at("-")) {
      return operator(take(), nested(this::signed));
    }
    SyntaxTree base = atom();
    return at("^") ? operator(take(), base, nested(this::signed)) : base;
  }

  private SyntaxTree chain(Supplier<SyntaxTree> operand, Set<String> operators) {
    SyntaxTree left = operand.get();
    while (operators.contains(peek().text())) {
      left = operator(take(), left, operand.get());
    }
    return left;
  }

  private SyntaxTree atom() {
    if (skip("(")) {
      SyntaxTree inner = nested(this::or);
      close(")");
      return inner;
    }
    if (peek().type() == Lexer.Type.NUMBER) {
      return number(take());
    }
    if (peek().type() != Lexer.Type.NAME) {
      throw unexpected("a number, a name or (");
    }
    Token name = take();
    if (skip("(")) {
      return node(Kind.CALL, name.text(), arguments(")"), name.offset());
    }
    List<SyntaxTree> subscripts = new ArrayList<>();
    while (skip("[")) {
      subscripts.addAll(arguments("]"));
    }
    return atTime(
        node(
            subscripts.isEmpty() ? Kind.NAME : Kind.SUBSCRIPTED,
            name.text(),
            subscripts,
            name.offset()));
  }

  /** Any other bracket after an element is a product that lacks its sign. */
  private SyntaxTree atTime(SyntaxTree element) {
    int before = next;
    List<SyntaxTree> times = skip("(") ? arguments(")") : List.of();
    if (times.size() == 1 && times.get(0).mentionsTime()) {
      return node(Kind.AT_TIME, element.text(), List.of(element, times.get(0)), element.offset());
    }
    next = before;
    return element;
  }

  private SyntaxTree number(Token token) {
    double value = Double.parseDouble(token.text());
    if (Double.isInfinite(value) || (value == 0 && token.text().matches("[^eE]*[1-9].*"))) {
      throw places
          .apply(token.offset())
          .error(
              Words.quote(token.text())
                  + " is outside the range of double precision. Rescale the model.");
    }
    return node(Kind.NUMBER, token.text(), List.of(), token.offset());
  }

  private List<SyntaxTree> arguments(String closing) {
    List<SyntaxTree> arguments = new ArrayList<>();
    if (!at(closing) || closing.equals("]")) {
      do {
        arguments.add(nested(this::argument));
      } while (skip(","));
    }
    close(closing);
    return arguments;
  }

  private SyntaxTree argument() {
    if (peek().type() == Lexer.Type.NAME && tokens.get(next + 1).text().equals("=")) {
      Token name = take();
      next++;
      return node(Kind.KEYWORD, name.text(), List.of(or()), name.offset());
    }
    return or();
  }

  private SyntaxTree nested(Supplier<SyntaxTree> inner) {
    if (++nesting > Limits.EXPRESSION_NESTING) {
      throw places
          .apply(peek().offset())
          .error(
              "this is nested more than "
                  + Limits.EXPRESSION_NESTING
                  + " deep. Name its parts under let.");
    }
    SyntaxTree result = inner.get();
    nesting--;
    return result;
  }

  private SyntaxTree operator(Token token, SyntaxTree... operands) {
    return node(Kind.OPERATOR, token.text(), List.of(operands), token.offset());
  }

  private SyntaxTree node(Kind kind, String text, List<SyntaxTree> parts, int offset) {
    SyntaxTree node = new SyntaxTree(kind, text, parts, offset);
    int depth = 1 + parts.stream().mapToInt(part -> depths.getOrDefault(part, 0)).max().orElse(0);
    if (depth > Limits.EXPRESSION_DEPTH) {
      throw places
          .apply(offset)
          .error(
              "this chains more than "
                  + Limits.EXPRESSION_DEPTH
                  + " operations. Use indices and sum.");
    }
    depths.put(node, depth);
    return node;
  }

  private void close(String bracket) {
    if (!skip(bracket)) {
      throw unexpected(bracket);
    }
  }

  private InputException unexpected(String wanted) {
    return places.apply(peek().offset()).error(diagnose(wanted));
  }

  private String diagnose(String wanted) {
    Token found = peek();
    if (found.type() == Lexer.Type.END) {
      return "the expression ends where " + wanted + " should follow. Complete it.";
    }
    Token before = tokens.get(Math.max(0, next - 1));
    Token after = tokens.get(next + 1);
    if (at(",") && before.type() == Lexer.Type.NUMBER && after.type() == Lexer.Type.NUMBER) {
      String typed = before.text() + "," + after.text();
      return Words.quote(typed)
          + " has a comma in a number. Write "
          + typed.replace(',', '.')
          + " for a decimal, and no separator for thousands.";
    }
    if (at("=")) {
      return "a single = only names an argument, as in from=10. Write == to compare.";
    }
    if (found.type() != Lexer.Type.SYMBOL && isFunction(before)) {
      return "no operator or bracket after "
          + Words.quote(before.text())
          + ". Write "
          + before.text()
          + "("
          + found.text()
          + ") to call the function.";
    }
    if (at("(")
        && next >= 3
        && tokens.get(next - 2).text().equals("^")
        && isFunction(tokens.get(next - 3))) {
      return "a power follows the bracket of a function. Write "
          + tokens.get(next - 3).text()
          + "(...)^"
          + before.text()
          + ", or asin(...) and the like for an inverse.";
    }
    if (found.type() != Lexer.Type.SYMBOL || at("(")) {
      return "no operator between "
          + Words.quote(before.text())
          + " and "
          + Words.quote(found.text())
          + ". Write "
          + before.text()
          + "*"
          + found.text()
          + " to multiply.";
    }
    return "found "
        + Words.quote(found.text())
        + " where "
        + wanted
        + " should stand. Check the brackets and operators.";
  }

  private static boolean isFunction(Token token) {
    return MathFunctions.definitions().containsKey(token.text());
  }

  private Token peek() {
    return tokens.get(next);
  }

  private Token take() {
    return tokens.get(next++);
  }

  private boolean at(String symbol) {
    return peek().text().equals(symbol);
  }

  private boolean skip(String symbol) {
    boolean found = at(symbol);
    next += found ? 1 : 0;
    return found;
  }
}
