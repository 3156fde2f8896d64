package org.manyfold.expr;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.manyfold.input.Numbers;

/**
 * An expression as written.
 *
 * @param text the number, name, function or operator
 * @param offset where it stands in the text
 */
public record Syntax(Kind kind, String text, List<Syntax> parts, int offset) {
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
    String inner = parts.stream().map(Syntax::canonical).collect(joining(", "));
    return switch (kind) {
      case NUMBER -> Numbers.exact(Double.parseDouble(text));
      case NAME -> text;
      case SUBSCRIPTED -> text + "[" + inner + "]";
      case CALL -> text + "(" + inner + ")";
      case KEYWORD -> text + "=" + inner;
      case OPERATOR ->
          parts.size() == 1
              ? text + (text.equals("-") ? "" : " ") + part(0).operand()
              : part(0).operand() + " " + text + " " + part(1).operand();
    };
  }

  private String operand() {
    return kind == Kind.OPERATOR ? "(" + canonical() + ")" : canonical();
  }
}
