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
public record SyntaxTree(Kind kind, String text, List<SyntaxTree> parts, int offset) {
  /** The forms of the grammar. {@code KEYWORD} is an argument like {@code from=10}. */
  public enum Kind {
    NUMBER,
    NAME,
    SUBSCRIPTED,
    CALL,
    /** An element at a time, such as {@code x[i](t - 1)}. Its parts are these two. */
    AT_TIME,
    KEYWORD,
    OPERATOR
  }

  public SyntaxTree part(int i) {
    return parts.get(i);
  }

  public boolean mentionsTime() {
    return (kind == Kind.NAME && text.equals("t"))
        || parts.stream().anyMatch(SyntaxTree::mentionsTime);
  }

  /** The same text for all spellings that mean the same tree. */
  public String canonical() {
    String inner =
        kind == Kind.OPERATOR
            ? ""
            : parts.stream().map(SyntaxTree::canonical).collect(joining(", "));
    return switch (kind) {
      case NUMBER -> Numbers.exact(Double.parseDouble(text));
      case NAME -> text;
      case SUBSCRIPTED -> text + "[" + inner + "]";
      case CALL -> text + "(" + inner + ")";
      case AT_TIME -> part(0).canonical() + "(" + part(1).canonical() + ")";
      case KEYWORD -> text + "=" + inner;
      case OPERATOR -> operation();
    };
  }

  private String operation() {
    Precedence level = level();
    if (parts.size() == 1) {
      return text + (level == Precedence.NEGATION ? "" : " ") + part(0).inside(level.tighter());
    }
    // Powers and comparisons do not chain from the left, and readers disagree on how they do.
    boolean chains = level != Precedence.POWER && level != Precedence.COMPARISON;
    return part(0).inside(chains ? level : level.tighter())
        + level.spaced(text)
        + part(1).inside(level.tighter());
  }

  private Precedence level() {
    if (kind != Kind.OPERATOR) {
      return Precedence.ATOM;
    }
    return parts.size() == 1 && text.equals("-") ? Precedence.NEGATION : Precedence.of(text);
  }

  private String inside(Precedence needed) {
    return level().within(needed, canonical());
  }
}
