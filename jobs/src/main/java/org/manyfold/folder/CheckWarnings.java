package org.manyfold.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.manyfold.fs.Storage;
import org.manyfold.journal.Journals;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.study.Variant;
import org.manyfold.tables.RowSink;
import org.manyfold.tables.RowWriter;
import org.manyfold.verify.Refinement;
import org.manyfold.verify.StepCheck;

/** The rows that the step check and {@code verify} add to the table of warnings. */
final class CheckWarnings {
  private CheckWarnings() {}

  /** With the step check of the folder, which is made only if any of it has been run. */
  static void write(
      Storage storage,
      Manifest manifest,
      Journals journals,
      Supplier<StepCheck> check,
      RowSink sink) {
    Study study = manifest.study();
    Set<List<@Nullable Object>> said = new HashSet<>();
    RowSink once =
        (table, row) -> {
          if (said.add(Arrays.asList(row).subList(0, row.length - 1))) {
            sink.add(table, row);
          }
        };
    if (StepCheck.appliesTo(study) && journals.rerun(Variant.FINER_STEP).realizations() > 0) {
      check.get().write(once);
    }
    try {
      for (TableFile verdicts : manifest.files(Table.VERIFICATION)) {
        if (verdicts.isIntact(storage)) {
          verdicts.read(storage, RowSelection.ALL, row -> addVerdict(study, row, once));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void addVerdict(Study study, TableRow row, RowSink sink) {
    if (row.text("verdict").equals("biased")) {
      String quantity = row.text("quantity");
      Point point = new Point(study.sweep().names().stream().mapToDouble(row::real).toArray());
      Refinement.labelled(study, row.text("refinement"))
          .map(
              refinement ->
                  refinement.warning(
                      study,
                      quantity.replaceAll(".*\\(|\\)", ""),
                      quantity,
                      row.real("value"),
                      row.real("shift"),
                      row.real("se")))
          .ifPresent(new RowWriter(sink, row.whole("point"), point)::add);
    }
  }
}
