package org.manyfold.cli;

import java.io.IOException;
import java.io.PrintStream;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.storage.Storage;
import org.manyfold.store.Snapshot;
import org.manyfold.store.Standing;
import org.manyfold.study.Description;
import org.manyfold.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Says how far a folder is. */
@Command(
    name = "status",
    description = "Show how far a result folder is. It works during a run too.",
    footer = "  manyfold status results/snr")
final class StatusCommand implements Action {
  @Mixin FolderOptions folder = new FolderOptions();

  private final Console console;

  StatusCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    try (Storage storage = folder.open();
        Snapshot snapshot = Snapshot.withoutTables(storage)) {
      Study study = snapshot.study();
      Standing standing = snapshot.standing();

      PrintStream out = console.out();
      out.println(
          Words.printable(study.name())
              + ": "
              + (snapshot.isPartial()
                  ? "partial"
                  : standing.damaged().isEmpty() ? "complete" : "damaged"));
      out.println("finished: " + Numbers.count(standing.finished(), "realization"));
      out.println(
          "missing: "
              + Numbers.count(standing.missing())
              + (study.effort().isAdaptive() && standing.missing() > 0
                  ? " of this round, and more rounds may follow"
                  : ""));
      out.println("design: " + Description.effort(study));
      out.println("seed: " + study.seed());
      out.println("release: " + Words.printable(String.join(", ", snapshot.manifest().releases())));
      study.faults().forEach(console::warn);
      standing.damaged().forEach(file -> out.println("damaged: " + file));
      if (snapshot.isPartial() || !standing.damaged().isEmpty()) {
        out.println("Unless a run is at work on it, repeat the run command to finish it.");
      }
    }
    return 0;
  }
}
