package org.manyfold.cli;

import java.io.IOException;
import org.manyfold.figure.Figures;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.fs.Storage;
import org.manyfold.report.HeadlineTable;
import org.manyfold.report.Notices;
import org.manyfold.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Writes the report of a folder. */
@Command(
    name = "report",
    description = "Write DIR/report.html, for a partial folder too.",
    footer = "  manyfold report results/snr")
final class ReportCommand implements Subcommand {
  @Mixin FolderOptions folder = new FolderOptions();

  private final Console console;

  ReportCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    try (Storage storage = folder.open();
        FolderSnapshot tables = FolderSnapshot.of(storage)) {
      Notices notices = new Notices(tables, folder.location);
      Report.write(tables, new Figures(tables), notices, HeadlineTable.of(tables));
      notices.warnings().forEach(console::warn);
      console.out().println(storage.locate(Report.FILE));
    }
    return 0;
  }
}
