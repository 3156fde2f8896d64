package org.manyfold.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.input.Words;
import org.manyfold.spark.SparkSettings;
import org.manyfold.study.Caveat;
import org.manyfold.study.Description;
import org.manyfold.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Validates a study without Spark. */
@Command(
    name = "check",
    description = "Validate a study, and show how it is understood and what it will cost.",
    footer = "  manyfold check conf/studies/vilar-snr.yaml")
final class CheckCommand implements Action {
  @Mixin StudyOptions study = new StudyOptions();
  @Mixin SparkOptions spark = new SparkOptions();

  private final Console console;

  CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    SparkSettings settings = spark.settings();
    Study read = study.read(settings.values());
    Forecast forecast = new Forecast(read);
    forecast.requireRoom(settings.bytesPerTask());
    Map<String, List<String>> parts = new LinkedHashMap<>(Description.of(read));
    parts.put("cost", forecast.lines());
    console.out().println(Words.printable(read.name()) + " is valid.");
    parts.forEach(
        (heading, lines) -> {
          console.out().println(heading + ":");
          lines.forEach(line -> console.out().println("  " + Words.printable(line)));
        });
    for (Caveat caveat : read.caveats()) {
      caveat.at(read.sweep().points()).entrySet().stream()
          .findFirst()
          .ifPresent(
              first ->
                  console.warn(
                      (caveat.positions().isEmpty()
                              ? ""
                              : "At " + read.sweep().describe(first.getKey()) + ": ")
                          + first.getValue().message()));
    }
    ClassArchive.save(console);
    return 0;
  }
}
