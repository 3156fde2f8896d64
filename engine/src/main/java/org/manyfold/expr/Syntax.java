package org.manyfold.expr;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.IntStream;
import org.manyfold.input.Numbers;

/**
 * An expression as written.
 *
 * @param text the number, name, function or operator
 * @param offset where it stands in the text
 */
public record Syntax(Kind kind, String text, List<Syntax> parts, int offset) {
  private static final String COMPARISONS = "< <= > >= == !=";

  /** The operators, loosest first. */
  private static final List<String> LEVELS =
      List.of("or", "and", "not", COMPARISONS, "+ -", "* /", "negative", "^");

  /** The forms of the grammar. {@code KEYWORD} is an argument like {@code from=10}. */
  public enum Kind {
    NUMBER,
    NAME,
    SUBSCRIPTED,
    CALL,
    KEYWORD,
    OPERATOR
  }

  public Syntax part(int i) {
    return parts.get(i);
  }

  /** The same text for all spellings that mean the same tree. */
  public String canonical() {
    String inner =
        kind == Kind.OPERATOR ? "" : parts.stream().map(Syntax::canonical).collect(joining(", "));
    return switch (kind) {
      case NUMBER -> Numbers.exact(Double.parseDouble(text));
      case NAME -> text;
      case SUBSCRIPTED -> text + "[" + inner + "]";
      case CALL -> text + "(" + inner + ")";
      case KEYWORD -> text + "=" + inner;
      case OPERATOR -> operation();
    };
  }

  private String operation() {
    int level = level();
    if (parts.size() == 1) {
      return text + (text.equals("-") ? "" : " ") + part(0).inside(level + 1);
    }
    // Powers and comparisons do not chain from the left, and readers disagree on how they do.
    boolean chains = level != LEVELS.indexOf("^") && level != LEVELS.indexOf(COMPARISONS);
    String gap = level < LEVELS.indexOf("* /") ? " " : "";
    return part(0).inside(chains ? level : level + 1)
        + gap
        + text
        + gap
        + part(1).inside(level + 1);
  }

  private int level() {
    String symbol = parts.size() == 1 && text.equals("-") ? "negative" : text;
    return IntStream.range(0, LEVELS.size())
        .filter(i -> kind == Kind.OPERATOR && List.of(LEVELS.get(i).split(" ")).contains(symbol))
        .findFirst()
        .orElse(LEVELS.size());
  }

  private String inside(int level) {
    return level() < level ? "(" + canonical() + ")" : canonical();
  }
}
