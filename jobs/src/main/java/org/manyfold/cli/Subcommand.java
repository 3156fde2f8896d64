package org.manyfold.cli;

import java.io.IOException;

/** A command whose options have been filled in. */
interface Subcommand {
  /** Returns the exit status. */
  int perform() throws IOException;
}
