package org.manyfold.folder;

import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.manyfold.fs.Storage;
import org.manyfold.journal.Journal;
import org.manyfold.journal.Journals;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Point;
import org.manyfold.study.Table;
import org.manyfold.study.Variant;
import org.manyfold.tables.BulkRows;
import org.manyfold.tables.RowSink;
import org.manyfold.tables.Tables;
import org.manyfold.verify.StepCheck;

/** The tables with a few rows for each point, which are made together. */
record EstimateTables(Storage storage, Manifest manifest, Journals journals) {
  List<Table> tables() {
    return manifest.study().tables().stream()
        .filter(table -> !BulkRows.TABLES.contains(table))
        .toList();
  }

  /** Stands for all that they are made from. */
  String key(boolean complete) {
    return ByteCodec.fingerprint(
        out -> {
          ByteCodec.writeText(out, Release.build() + SourceJson.write(manifest.study().source()));
          out.writeBoolean(complete);
          Journal runs = journals.runs();
          for (Point point : new TreeSet<>(runs.points())) {
            for (RealizationSpan span : runs.finished(RealizationSpan.all(point))) {
              span.write(out);
            }
          }
          for (Variant variant : Variant.values()) {
            out.writeLong(journals.rerun(variant).realizations());
          }
          for (TableFile verdicts : manifest.files(Table.VERIFICATION)) {
            out.writeLong(verdicts.checksum());
          }
        });
  }

  /** Only the tables of a complete study get the warnings of the checks. */
  void write(boolean complete, Supplier<StepCheck> check, RowSink sink) {
    Tables.write(manifest.study(), journals.runs(), sink);
    if (complete) {
      CheckWarnings.write(storage, manifest, journals, check, sink);
    }
  }
}
