package org.manyfold.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.text.Quoting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Starts a study of one's own. */
@Command(
    name = "new",
    description = "Write NAME.yaml, a commented copy of a bundled study, to edit.",
    footer = "  manyfold new my-model --from resonance")
final class NewCommand implements Subcommand {
  @Parameters(
      paramLabel = "NAME",
      description = "The name of the new study, or of the bundled one to copy.")
  String name = "";

  @Option(
      names = "--from",
      paramLabel = "EXAMPLE",
      description =
          "The bundled study to copy. Default: NAME if there is one, else "
              + Examples.STARTER
              + ".")
  @Nullable String from;

  private final Console console;

  NewCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    Path file = StudyFile.path(name.matches("(?is).*\\.ya?ml") ? name : name + ".yaml");
    String title = Words.printable(file.getFileName().toString()).replaceAll("\\.\\w+$", "");
    List<String> known = Examples.names();
    String example = from != null ? from : known.contains(title) ? title : Examples.STARTER;
    if (!known.contains(example)) {
      throw SourceLocation.of("--from")
          .error(
              "no bundled study is called "
                  + Words.quote(example)
                  + ". "
                  + Words.suggest(example, known));
    }
    if (title.isBlank()) {
      throw SourceLocation.of("NAME")
          .error("it is empty. Name the study, as in manyfold new my-model.");
    }
    String scalar = title.matches("\\w[\\w.-]*") ? title : "'" + title.replace("'", "''") + "'";
    Map<Path, String> tables = new TreeMap<>();
    for (Map.Entry<String, String> table : Examples.study(example).source().tables().entrySet()) {
      Path beside = file.resolveSibling(table.getKey());
      if (!Files.exists(beside)) {
        tables.put(beside, table.getValue());
      } else {
        console.note("The study reads " + beside + ", which exists and is left alone.");
      }
    }
    try {
      Files.writeString(
          file,
          Examples.text(example).replace("\nname: " + example + "\n", "\nname: " + scalar + "\n"),
          StandardOpenOption.CREATE_NEW);
      for (Map.Entry<Path, String> table : tables.entrySet()) {
        Files.writeString(table.getKey(), table.getValue(), StandardOpenOption.CREATE_NEW);
      }
    } catch (FileAlreadyExistsException e) {
      throw SourceLocation.of(file.toString())
          .error("this file exists, and is left alone. Choose another name.");
    } catch (NoSuchFileException e) {
      throw SourceLocation.of(file.toString())
          .error("its folder does not exist. Make the folder first.");
    }
    console
        .out()
        .println(
            "Wrote "
                + file
                + tables.keySet().stream().map(table -> " and " + table).collect(joining())
                + ". Edit it, then: manyfold check "
                + Quoting.shell(file.toString()));
    return 0;
  }
}
