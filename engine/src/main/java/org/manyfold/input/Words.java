package org.manyfold.input;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Matching of what the user typed against the words that are known. */
public final class Words {
  private static final int LISTED = 14;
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
    return known.isEmpty() ? "" : "Known here: " + list + (known.size() > LISTED ? ", ..." : ".");
  }

  public static Optional<String> nearest(String typed, Collection<String> known) {
    if (typed.length() > QUOTED) {
      return Optional.empty();
    }
    String folded = fold(typed);
    int tolerated = (folded.length() + 1) / 3;
    return known.stream()
        .filter(word -> word.length() <= QUOTED && distance(folded, fold(word)) <= tolerated)
        .min(Comparator.comparingInt(word -> distance(folded, fold(word))));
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
