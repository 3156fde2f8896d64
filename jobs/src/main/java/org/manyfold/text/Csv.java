package org.manyfold.text;

import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.Numbers;

/** Lines of CSV whose numbers read back exactly, and whose text a spreadsheet does not run. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@]|[\t\r]");

  private Csv() {}

  /** Without its line end. */
  public static String line(List<? extends @Nullable Object> cells) {
    return CSVFormat.RFC4180
        .builder()
        .setQuoteMode(QuoteMode.MINIMAL)
        .get()
        .format(cells.stream().map(Csv::spell).toArray());
  }

  private static @Nullable String spell(@Nullable Object cell) {
    if (cell instanceof Double real) {
      return Numbers.exact(real);
    }
    if (cell == null) {
      return null;
    }
    String text = cell.toString();
    return !(cell instanceof Number) && FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }
}
