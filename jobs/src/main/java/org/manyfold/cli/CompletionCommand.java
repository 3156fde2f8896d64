package org.manyfold.cli;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Prints the script for shell completion. */
@Command(
    name = "completion",
    description = "Print a completion script for bash and zsh.",
    footer = "  source <(manyfold completion)")
final class CompletionCommand implements Subcommand {
  private final Console console;
  private final CommandLine root;

  CompletionCommand(Console console, CommandLine root) {
    this.console = console;
    this.root = root;
  }

  @Override
  public int perform() {
    console.out().print(AutoComplete.bash("manyfold", root));
    return 0;
  }
}
