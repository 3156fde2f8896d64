package org.manyfold.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.manyfold.external.Simulations;
import org.manyfold.frontend.StudyReader;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The study that a command is about, and the flags that change it. */
final class StudyOptions {
  @Parameters(
      paramLabel = "STUDY",
      description =
          "A study file, its URI, the name of a bundled study, or the word that pack prints.")
  String study = "";

  @Option(
      names = "--set",
      paramLabel = "NAME=V1,V2",
      description = "Give a parameter one value or a list, in place of its sweep.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--realizations",
      paramLabel = "N",
      converter = Whole.class,
      description = "Realizations at each point, in place of the study's.")
  @Nullable Long realizations;

  @Option(
      names = "--seed",
      paramLabel = "S",
      converter = Whole.class,
      description = "The seed, in place of the study's.")
  @Nullable Long seed;

  @Option(
      names = "--class",
      paramLabel = "NAME",
      description = "A Java simulation that takes the place of equations.")
  @Nullable String simulation;

  @Option(names = "--jar", paramLabel = "FILE", description = "A jar that the simulation needs.")
  List<Path> jars = new ArrayList<>();

  /** Takes 1e6 as well as 1000000. */
  static final class Whole implements CommandLine.ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      try {
        return new BigDecimal(text.strip()).longValueExact();
      } catch (NumberFormatException | ArithmeticException e) {
        throw new CommandLine.TypeConversionException(
            Words.quote(text) + " is not a whole number of at most 18 digits.");
      }
    }
  }

  Study read(Map<String, String> spark) throws IOException {
    StudyFile file = StudyFile.find(study, spark);
    StudySource source = file.source();
    Map<String, String> set = new LinkedHashMap<>(source.settings());
    set.putAll(NameValueFlags.of("--set", settings));
    source =
        source.withFlags(
            set,
            realizations != null ? realizations : source.realizations(),
            seed != null ? seed : source.seed());
    String className =
        simulation != null
            ? simulation
            : source.external() != null ? source.external().className() : null;
    if (className != null) {
      source = source.withExternal(Simulations.describe(className, Simulations.loader(jars)));
    } else if (!jars.isEmpty()) {
      throw SourceLocation.of("--jar")
          .error("no class is named. Add --class with the name of the simulation.");
    }
    return StudyReader.read(source, file.files());
  }
}
