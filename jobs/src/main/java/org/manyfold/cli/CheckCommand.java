package org.manyfold.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.listing.CodeListing;
import org.manyfold.listing.ModelListing;
import org.manyfold.simulate.StiffnessPilot;
import org.manyfold.spark.SparkSettings;
import org.manyfold.study.Caveat;
import org.manyfold.study.Study;
import org.manyfold.study.StudyDescription;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Validates a study without Spark. */
@Command(
    name = "check",
    description = "Validate a study, and show how it is understood and what it will cost.",
    footer = "  manyfold check conf/studies/vilar-snr.yaml")
final class CheckCommand implements Subcommand {
  private static final int AVX2_LANES = 4;

  @Mixin StudyOptions study = new StudyOptions();
  @Mixin SparkOptions spark = new SparkOptions();

  @Option(
      names = "--show",
      paramLabel = "WHAT",
      converter = ViewName.class,
      description =
          "Print instead: model (the equations after each pass), code (the generated Java) or"
              + " vector-code (the same in vectors of four lanes).")
  @Nullable View view;

  /** What can be shown in place of the description. */
  enum View {
    MODEL,
    CODE,
    VECTOR_CODE
  }

  /** Takes the hyphen that no Java name has. */
  static final class ViewName implements CommandLine.ITypeConverter<View> {
    @Override
    public View convert(String text) {
      return Stream.of(View.values())
          .filter(choice -> Words.fold(choice.name()).equals(Words.fold(text)))
          .findFirst()
          .orElseThrow(
              () ->
                  new CommandLine.TypeConversionException(
                      Words.quote(text) + " cannot be shown. Give model, code or vector-code."));
    }
  }

  private final Console console;

  CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    SparkSettings settings = spark.settings();
    Study read = study.read(settings.values());
    CostForecast forecast = new CostForecast(read);
    forecast.requireRoom(settings.bytesPerTask());
    if (view == null) {
      Map<String, List<String>> parts = new LinkedHashMap<>(StudyDescription.of(read));
      parts.put("cost", forecast.lines());
      console.out().println(Words.printable(read.name()) + " is valid.");
      print(parts);
    } else {
      show(view, read);
    }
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
    StiffnessPilot.warning(read).ifPresent(console::warn);
    ClassArchive.save(console);
    return 0;
  }

  private void show(View wanted, Study read) {
    if (read.model() == null) {
      throw SourceLocation.of("--show")
          .error(
              "a Java simulation has no equations, and no code is generated for it. Leave this flag"
                  + " out.");
    }
    if (wanted == View.MODEL) {
      print(ModelListing.of(read));
    } else {
      console.out().print(CodeListing.of(read, wanted == View.CODE ? 1 : AVX2_LANES));
    }
  }

  private void print(Map<String, List<String>> parts) {
    parts.forEach(
        (heading, lines) -> {
          console.out().println(heading + ":");
          lines.forEach(line -> console.out().println("  " + Words.printable(line)));
        });
  }
}
