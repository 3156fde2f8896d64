package org.manyfold.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.manyfold.text.TextTable;
import picocli.CommandLine.Command;

/** Lists the bundled studies. */
@Command(
    name = "examples",
    description = "List the bundled studies. run, check and new take their names.",
    footer = "  manyfold examples")
final class ExamplesCommand implements Subcommand {
  private final Console console;

  ExamplesCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    List<List<String>> rows = new ArrayList<>();
    for (String name : Examples.names()) {
      rows.add(List.of(name, Examples.study(name).description()));
    }
    console.out().print(TextTable.of(List.of("study", "description"), rows));
    return 0;
  }
}
