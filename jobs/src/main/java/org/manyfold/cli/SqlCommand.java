package org.manyfold.cli;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.fs.Storage;
import org.manyfold.report.Notices;
import org.manyfold.spark.SparkSettings;
import org.manyfold.sql.SqlSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Queries result folders. */
@Command(
    name = "sql",
    description =
        "Query result folders with Spark SQL. Without a query: a prompt, or statements from"
            + " standard input.",
    footer = "  manyfold sql results/snr \"SELECT sigma, value, se FROM derived ORDER BY sigma\"")
final class SqlCommand implements Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "DIR... [QUERY]",
      hideParamSyntax = true,
      description = "Result folders, then the query. Several folders get a column study.")
  List<String> words = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default, rounded), csv or json.")
  AnswerFormat format = AnswerFormat.TABLE;

  @Mixin SparkOptions spark = new SparkOptions();

  private final Console console;

  SqlCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    String last = words.get(words.size() - 1);
    boolean hasQuery =
        words.size() > 1
            && last.matches("(?s).*\\s.*")
            && !Storage.isUri(last)
            && !new File(last).exists();
    SparkSettings settings = spark.settings();
    Deque<Closeable> opened = new ArrayDeque<>();
    try {
      Map<String, FolderSnapshot> folders = new LinkedHashMap<>();
      for (String location :
          new LinkedHashSet<>(words.subList(0, words.size() - (hasQuery ? 1 : 0)))) {
        Storage storage = Storage.at(location, settings.values());
        opened.push(storage);
        FolderSnapshot snapshot = FolderSnapshot.of(storage);
        opened.push(snapshot);
        folders.put(location, snapshot);
        Notices.ofStatus(snapshot).forEach(notice -> console.warn(location + ": " + notice));
      }
      SqlSession session = new SqlSession(settings, labelled(folders));
      opened.push(session);
      if (hasQuery) {
        format.print(session, last, console);
      } else {
        new SqlPrompt(session, format, console).run();
      }
    } finally {
      for (Closeable each : opened) {
        each.close();
      }
    }
    ClassArchive.save(console);
    return 0;
  }

  /** By the name of the study, or by the folder where two share a name. */
  private static Map<String, FolderSnapshot> labelled(Map<String, FolderSnapshot> folders) {
    boolean distinct =
        folders.values().stream().map(folder -> folder.study().name()).distinct().count()
            == folders.size();
    Map<String, FolderSnapshot> labelled = new LinkedHashMap<>();
    folders.forEach(
        (location, folder) -> labelled.put(distinct ? folder.study().name() : location, folder));
    return labelled;
  }
}
