package org.manyfold.figure;

import java.util.List;
import org.manyfold.figure.Figure.Kind;
import org.manyfold.figure.Figure.Role;
import org.manyfold.folder.RowSelection;
import org.manyfold.folder.TableRow;
import org.manyfold.input.Numbers;
import org.manyfold.text.Quoting;

/** The histogram of a measure over the realizations of a study with a single point. */
final class HistogramFigures implements FigureBuilder {
  private static final long MOST_REALIZATIONS = 1_000_000;

  private final boolean thinned;
  private final String measure;
  private final double low;
  private final double width;
  private final long[] counts;

  HistogramFigures(TableRow summary) {
    measure = summary.text("measure");
    counts =
        new long[(int) Math.min(60, Math.ceil(2 * Math.cbrt((double) summary.whole("samples"))))];
    thinned = summary.whole("samples") + summary.whole("missing") > MOST_REALIZATIONS;
    low = summary.real("min");
    width = (summary.real("max") - low) / counts.length;
  }

  @Override
  public RowSelection selection() {
    return new RowSelection(null, MOST_REALIZATIONS);
  }

  @Override
  public void add(TableRow row) {
    if (width > 0
        && row.whole("realization") < MOST_REALIZATIONS
        && row.cell(measure) instanceof Double value) {
      counts[(int) Math.min(counts.length - 1, (value - low) / width)]++;
    }
  }

  @Override
  public List<Figure> finish() {
    Figure figure =
        new Figure(
                Kind.HISTOGRAM, measure + ": distribution", List.of("bin_low", "bin_high", "count"))
            .use(Role.X, "bin_low")
            .use(Role.EDGE, "bin_high")
            .use(Role.VALUE, "count");
    figure.label = "realizations";
    figure.frame.put("xLabel", measure);
    figure.sql = "SELECT " + Quoting.sqlName(measure) + "\nFROM runs";
    if (thinned) {
      figure.notes.add(
          "Thinned to the first " + Numbers.count(MOST_REALIZATIONS) + " realizations.");
    }
    for (int bin = 0; bin < counts.length && width > 0; bin++) {
      figure.rows.add(new Object[] {low + bin * width, low + (bin + 1) * width, counts[bin]});
    }
    return List.of(figure);
  }
}
