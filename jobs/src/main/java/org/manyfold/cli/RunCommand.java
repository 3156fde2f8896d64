package org.manyfold.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;
import org.manyfold.figure.Figure;
import org.manyfold.figure.Figures;
import org.manyfold.folder.FolderSnapshot;
import org.manyfold.folder.ResultFolder;
import org.manyfold.fs.Storage;
import org.manyfold.input.Words;
import org.manyfold.report.HeadlineTable;
import org.manyfold.report.Notices;
import org.manyfold.report.Report;
import org.manyfold.simulate.StiffnessPilot;
import org.manyfold.spark.LazySparkContext;
import org.manyfold.spark.SparkSettings;
import org.manyfold.study.Study;
import org.manyfold.text.Quoting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a study, or what a folder lacks of it. */
@Command(
    name = "run",
    description = "Run a study. The same command again resumes or extends it.",
    footer = "  manyfold run conf/studies/vilar-snr.yaml --out results/snr --set sigma=1e-4,1e-3")
final class RunCommand implements Subcommand {
  static final String NO_STEP_CHECK = "--no-step-check";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The result folder, as a path or a URI.")
  String out = "";

  @Mixin StudyOptions study = new StudyOptions();
  @Mixin SparkOptions spark = new SparkOptions();

  @Option(
      names = "--deploy-mode",
      paramLabel = "MODE",
      description = "client (the default) or cluster, where the driver runs on the cluster.")
  @Nullable DeployMode mode;

  @Option(
      names = "--job-jar",
      paramLabel = "URI",
      description = "In cluster mode: where the cluster finds manyfold-job.jar.")
  @Nullable String jobJar;

  @Option(
      names = NO_STEP_CHECK,
      description = "Skip the comparison with half the step that ends a run.")
  boolean unchecked;

  /** Where the driver runs. */
  enum DeployMode {
    CLIENT,
    CLUSTER
  }

  private final Console console;

  RunCommand(Console console) {
    this.console = console;
  }

  @Override
  public int perform() throws IOException {
    return perform(Map.of(), null);
  }

  /** Runs on a context of the caller's if there is one, with its settings. */
  int perform(Map<String, String> inherited, @Nullable SparkContext borrowed) throws IOException {
    SparkSettings settings =
        spark.settings(
            inherited,
            mode == null ? Map.of() : Map.of(SparkSettings.DEPLOY_MODE, Words.fold(mode.name())));
    Study wanted = study.read(settings.values());
    new CostForecast(wanted).requireRoom(settings.bytesPerTask());
    if (borrowed == null) {
      settings.requireClusterManager();
    }
    out = OutputPlace.resolve(out, settings, console);
    StiffnessPilot.warning(wanted).ifPresent(console::warn);
    try (Storage storage = Storage.at(out, settings.values())) {
      if (borrowed == null && settings.isClusterMode() && !SparkSettings.isSubmitted()) {
        ResultFolder.requireCompatible(storage, wanted);
        new Submission(settings, study.jars, jobJar, unchecked ? List.of(NO_STEP_CHECK) : List.of())
            .run(wanted, out, storage, console);
        try (FolderSnapshot tables = FolderSnapshot.of(storage)) {
          show(tables);
        }
        return 0;
      }
      try (DriverSession session =
          new DriverSession(
              console,
              storage,
              new LazySparkContext(settings, wanted.name(), study.jars, borrowed))) {
        // YARN fails a driver that starts no context, or starts it late. And a cluster that cannot
        // be reached should leave no folder behind.
        if (settings.isClusterMode() || !(settings.isLocal() || ResultFolder.exists(storage))) {
          ResultFolder.requireCompatible(storage, wanted);
          session.cluster().context();
        }
        return run(session, storage, wanted, settings);
      }
    }
  }

  private int run(DriverSession session, Storage storage, Study wanted, SparkSettings settings)
      throws IOException {
    try (ResultFolder folder =
        ResultFolder.claim(storage, wanted, settings.rowsPerFile(), session.cluster())) {
      if (wanted.seed() == null && folder.study().isRandom()) {
        console.note(
            "The seed is "
                + folder.study().seed()
                + ". The folder keeps it; put it in the study to repeat this elsewhere.");
      }
      return session.work(folder, driver -> driver.run(!unchecked), this::show);
    }
  }

  private void show(FolderSnapshot tables) throws IOException {
    Study done = tables.study();
    Figures figures = new Figures(tables);
    HeadlineTable headline = HeadlineTable.of(tables);
    Notices notices = new Notices(tables, out);
    console.out().print(headline.text());
    figures
        .estimates()
        .findFirst()
        .map(Figure::plot)
        .filter(plot -> !plot.isEmpty())
        .ifPresent(plot -> console.out().print("\n" + plot));
    notices.warnings().forEach(console::warn);
    tables.foreignFileWarnings().forEach(console::warn);
    if (!done.effort().isAdaptive()
        && tables.status().finished() > done.sweep().size() * done.effort().least()) {
      console.note("The tables also hold earlier work that this command did not ask for.");
    }
    if (tables.folder().local().isEmpty()) {
      console.note(
          "Results are in " + out + ". For figures: manyfold report " + Quoting.shell(out));
    } else if (Report.hasRoom(tables.folder())) {
      Report.write(tables, figures, notices, headline);
      console.note(
          "Results are in " + out + ", and figures in " + tables.folder().locate(Report.FILE));
    } else {
      console.warn(
          "Manyfold did not write "
              + tables.folder().locate(Report.FILE)
              + ", and leaves it alone. Move it away, then run manyfold report.");
    }
  }
}
