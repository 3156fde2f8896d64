package org.manyfold.input;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Matching of what the user typed against the words that are known. */
public final class Words {
  private static final int LISTED = 200;

  /**
   * Words of the field that lie a slip of the finger away from another. Whoever types one means it,
   * and its neighbour would be another model.
   */
  private static final Set<String> NO_SLIPS =
      Set.of(
          ("median mode sum cov corr sem max min mean var sd rms lognormal exponential gamma beta"
               + " poisson binomial cauchy rand randn asin acos atan sinh cosh coth cot sec csc"
               + " sinc sech asinh acosh atanh erf ceil round logit logistic cbrt sgn sqr lag delay"
               + " tgamma digamma erfi erfcx erfinv erfcinv sind cosd tand asind acosd atand sinpi"
               + " cospi div grad curl step ramp pow prod diff norm sin cos tan tanh sign log exp"
               + " mod")
              .split(" ", -1));

  private static final int QUOTED = 60;

  private Words() {}

  /** Drops case and accents, and reads blanks and underscores as hyphens. */
  public static String fold(String keyword) {
    String bare =
        Normalizer.normalize(keyword.strip(), Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
    return bare.toLowerCase(Locale.ROOT).replaceAll("[\\s_\\p{Pd}]+", "-");
  }

  /** A constant in plain words. */
  public static String phrase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Names the nearest known word, or lists the known ones if none is near. */
  public static String suggest(String typed, Collection<String> known) {
    Optional<String> nearest = nearest(typed, known);
    if (nearest.isPresent()) {
      return "Did you mean " + quote(nearest.get()) + "?";
    }
    String list = known.stream().limit(LISTED).collect(joining(", "));
    return known.isEmpty()
        ? ""
        : "Known here: "
            + list
            + (known.size() > LISTED ? ", and " + (known.size() - LISTED) + " more." : ".");
  }

  public static Optional<String> nearest(String typed, Collection<String> known) {
    if (typed.length() > QUOTED) {
      return Optional.empty();
    }
    String folded = fold(typed);
    int tolerated = (folded.length() + 1) / 3;
    return known.stream()
        .filter(
            word ->
                word.length() <= QUOTED
                    && distance(folded, fold(word)) <= tolerated
                    && isSlip(folded, fold(word)))
        .min(Comparator.comparingInt(word -> distance(folded, fold(word))));
  }

  /** Another number, or another word of the field, makes another thing: rk2 is not rk4. */
  private static boolean isSlip(String typed, String word) {
    List<String> parts = List.of(word.split("-", -1));
    String digits = typed.replaceAll("\\D", "");
    return (digits.isEmpty() || digits.equals(word.replaceAll("\\D", "")))
        && Stream.of(typed.split("-", -1))
            .noneMatch(part -> NO_SLIPS.contains(part) && !parts.contains(part));
  }

  /** Edits needed, with a swap of neighbours as one edit. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }

  /** The user's text in quotes, shortened, and safe for a terminal. */
  public static String quote(String text) {
    return "'" + printable(text.length() > QUOTED ? text.substring(0, QUOTED) + "..." : text) + "'";
  }

  public static String printable(String text) {
    return text.replaceAll("\\s", " ").replaceAll("\\p{Cc}", "?");
  }
}
