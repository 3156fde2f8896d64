package org.manyfold.expr;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** Cuts an expression into tokens, reading typeset mathematics as its plain equivalent. */
public final class Lexer {
  enum Type {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  record Token(Type type, String text, int offset) {}

  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+−–]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*");
  private static final Pattern SUPERSCRIPT = Pattern.compile("⁻?[⁰¹²³⁴-⁹]+");
  private static final Pattern BLANK = Pattern.compile("[\\s\\p{Z}\\p{Cf}]+");
  private static final Pattern SYMBOL =
      Pattern.compile("\\*\\*|<=|>=|==|!=|&&|\\|\\||[-+*/^<>=(),\\[\\]−–‐‑·×⋅∙∗÷∕≤≥≠]");
  private static final Map<String, String> PLAIN = new HashMap<>();

  static {
    Map.of(
            "^",
            "**",
            "-",
            "− – ‐ ‑",
            "*",
            "· × ⋅ ∙ ∗",
            "/",
            "÷ ∕",
            "<=",
            "≤",
            ">=",
            "≥",
            "!=",
            "≠",
            "and",
            "&&",
            "or",
            "||")
        .forEach(
            (plain, forms) -> Stream.of(forms.split(" ")).forEach(form -> PLAIN.put(form, plain)));
  }

  private final String text;
  private final IntFunction<SourceLocation> places;
  private final List<Token> tokens = new ArrayList<>();
  private int position;
  private String matched = "";

  private Lexer(String text, IntFunction<SourceLocation> places) {
    this.text = text;
    this.places = places;
  }

  static List<Token> tokens(String text, IntFunction<SourceLocation> places) {
    return new Lexer(text, places).read();
  }

  /** One spelling for look-alike letters, such as the micro sign and the Greek mu. */
  public static String canonicalName(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC);
  }

  public static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  private List<Token> read() {
    while (position < text.length()) {
      int start = position;
      if (take(NUMBER)) {
        tokens.add(new Token(Type.NUMBER, matched.replaceAll("[−–]", "-"), start));
      } else if (take(NAME)) {
        tokens.add(word(canonicalName(matched), start));
      } else if (take(SUPERSCRIPT)) {
        tokens.add(new Token(Type.SYMBOL, "^", start));
        if (matched.startsWith("⁻")) {
          tokens.add(new Token(Type.SYMBOL, "-", start));
        }
        tokens.add(new Token(Type.NUMBER, canonicalName(matched.replace("⁻", "")), start));
      } else if (take(SYMBOL)) {
        tokens.add(new Token(Type.SYMBOL, PLAIN.getOrDefault(matched, matched), start));
      } else if (!take(BLANK)) {
        throw places.apply(start).error(stray(Character.toString(text.codePointAt(start))));
      }
    }
    tokens.add(new Token(Type.END, "", text.length()));
    return tokens;
  }

  private static Token word(String name, int start) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Set.of("and", "or", "not").contains(lower)
        ? new Token(Type.SYMBOL, lower, start)
        : new Token(Type.NAME, name, start);
  }

  private static String stray(String character) {
    String remedy =
        switch (character) {
          case "|" -> "Write abs(x) for |x|.";
          case "%" -> "Write mod(a, b) for a remainder, and 0.05 for 5%.";
          case "√" -> "Write sqrt(x).";
          case "{", "}" -> "Use ( and ) to group.";
          case "." -> "Write sin(x) for np.sin(x), and a*b for a.*b.";
          case "#" -> "A comment needs a blank before its #.";
          case "!" -> "Write not, or != for unequal.";
          default -> "Remove it. If it should be a letter, save the file as UTF-8.";
        };
    return Words.quote(character) + " has no meaning in an expression. " + remedy;
  }

  private boolean take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      return false;
    }
    matched = matcher.group();
    position = matcher.end();
    return true;
  }
}
