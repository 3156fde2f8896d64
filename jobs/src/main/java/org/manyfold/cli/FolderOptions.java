package org.manyfold.cli;

import java.io.IOException;
import org.manyfold.fs.Storage;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The result folder that a command is about. */
final class FolderOptions {
  @Parameters(paramLabel = "DIR", description = "A result folder, as a path or a URI.")
  String location = "";

  @Mixin SparkOptions spark = new SparkOptions();

  Storage open() throws IOException {
    return Storage.at(location, spark.settings().values());
  }
}
