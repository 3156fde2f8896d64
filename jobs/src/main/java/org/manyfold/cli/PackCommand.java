package org.manyfold.cli;

import java.io.IOException;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Prints a study as one word. */
@Command(
    name = "pack",
    description =
        "Print a study, with its points, data and flags, as one word that run takes in place of a"
            + " file.",
    footer =
        "  spark-submit --deploy-mode cluster ... run \"$(manyfold pack study.yaml)\" --out"
            + " s3a://bucket/out")
final class PackCommand implements Subcommand {
  @Mixin StudyOptions study = new StudyOptions();

  private final Console console;

  PackCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    console.out().println(Submission.pack(study.read(Map.of())));
    return 0;
  }
}
