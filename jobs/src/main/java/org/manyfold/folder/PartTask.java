package org.manyfold.folder;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.manyfold.fs.Storage;
import org.manyfold.journal.FrameResults;
import org.manyfold.journal.Journal;
import org.manyfold.journal.JournalSlice;
import org.manyfold.results.ByteCodec;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.tables.BulkRows;
import org.manyfold.tables.TableParts;
import org.manyfold.tables.Tables;
import org.manyfold.task.FolderTask;

/**
 * Builds one file of a table of {@link BulkRows}, under a private name.
 *
 * @param path that the file is to have in the table
 */
record PartTask(Table table, String path, String key, TableParts.Part part, JournalSlice slice)
    implements FolderTask<TableFile> {

  /** For all files of a table, in order. */
  static List<PartTask> plan(Manifest manifest, Journal journal, Table table) {
    Study study = manifest.study();
    List<TableParts.Part> parts =
        TableParts.of(
            study, journal, Tables.numbered(study, journal), table, manifest.rowsPerFile());
    return parts.stream()
        .map(
            part ->
                new PartTask(
                    table,
                    parts.size() == 1
                        ? TableFile.only(table)
                        : TableFile.starting(table, part.stretches().get(0)),
                    key(study, journal, table, part),
                    part,
                    journal.slice(part.stretches().stream().map(BulkRows.Stretch::span).toList())))
        .toList();
  }

  private static String key(Study study, Results results, Table table, TableParts.Part part) {
    return ByteCodec.fingerprint(
        out -> {
          ByteCodec.writeText(out, Release.build() + " " + table + " " + table.columns(study));
          for (BulkRows.Stretch stretch : part.stretches()) {
            for (RealizationSpan span : results.finished(stretch.span())) {
              out.writeLong(stretch.number());
              span.write(out);
            }
          }
        });
  }

  /** The file among some that has this one's rows, if it is intact. */
  Optional<TableFile> among(Map<String, TableFile> byPath) {
    return Optional.ofNullable(byPath.get(path)).filter(file -> file.key().equals(key));
  }

  @Override
  public double seconds() {
    return FILE_SECONDS
        + BulkRows.ROW_SECONDS * part.rows()
        + BYTE_SECONDS * slice.bytes(BulkRows.detail(table));
  }

  @Override
  public TableFile run(Storage storage, Study study) throws IOException {
    return write(storage, study, storage, TablePublisher.stagedPath());
  }

  TableFile write(Storage folder, Study study, Storage target, String targetPath)
      throws IOException {
    try (FrameResults results = slice.open(folder)) {
      return requireNonNull(
          TableFiles.write(
                  target,
                  study,
                  Map.of(table, targetPath),
                  key,
                  sink ->
                      part.stretches()
                          .forEach(stretch -> BulkRows.write(study, results, table, stretch, sink)))
              .get(table));
    }
  }
}
