package org.manyfold.cli;

import java.io.IOException;
import java.util.Map;
import org.manyfold.folder.ResultFolder;
import org.manyfold.fs.Storage;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.spark.SparkSettings;

/** Where the results of a run go, given where its driver runs. */
final class OutputPlace {
  private OutputPlace() {}

  /** Returns the location to open. A place that the cluster would delete is refused. */
  static String resolve(String out, SparkSettings settings, Console console) throws IOException {
    if (!settings.isClusterMode()
        || settings.isLocal()
        || out.isBlank()
        || (Storage.isUri(out) && !out.startsWith("file:"))) {
      return out;
    }
    if (settings.hasDriverInContainer() && !out.startsWith("file:")) {
      return onDefaultFileSystem(out, settings, console);
    }
    try (Storage storage = Storage.at(out, Map.of())) {
      if (!storage.local().orElseThrow().isAbsolute()) {
        throw SourceLocation.of("--out")
            .error(
                "in cluster mode a relative path lies in the driver's scratch folder, which the"
                    + " cluster deletes. Give a URI, or an absolute path on a shared disk.");
      }
    }
    console.warn(
        out
            + " is a local path, and the driver runs on a machine of the cluster. Unless"
            + " that disk is shared, the results land on that machine alone.");
    return out;
  }

  private static String onDefaultFileSystem(String out, SparkSettings settings, Console console)
      throws IOException {
    String insist =
        " For a disk that all machines share, write file:"
            + (out.startsWith("/") ? Words.printable(out) : "/PATH")
            + ".";
    String uri =
        Storage.onDefaultFileSystem(out, settings.values())
            .orElseThrow(
                () ->
                    SourceLocation.of("--out")
                        .error(
                            "in cluster mode this path would lie on the disk of whichever node runs"
                                + " the driver. Give a URI such as hdfs:///results or"
                                + " s3a://bucket/results."
                                + insist));
    try (Storage local = Storage.at(out, Map.of())) {
      if (ResultFolder.exists(local)) {
        throw SourceLocation.of("--out")
            .error(
                "this machine has a result folder at that path, but in cluster mode the path means "
                    + Words.printable(uri)
                    + ". Give that URI for a new folder."
                    + insist);
      }
    }
    console.note(
        "In cluster mode, " + Words.printable(out) + " means " + Words.printable(uri) + ".");
    return uri;
  }
}
