package org.manyfold.tables;

import java.util.List;
import java.util.stream.LongStream;
import org.manyfold.model.TimeGrid;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Results;
import org.manyfold.stats.Estimate;
import org.manyfold.stats.KaplanMeier;
import org.manyfold.study.RecordSpec;
import org.manyfold.study.SampleSchedule;
import org.manyfold.study.Study;
import org.manyfold.study.Table;

/** The rows of a survival record at one point. */
final class SurvivalRows {
  private SurvivalRows() {}

  static void write(
      Study study, Results results, RealizationSpan span, int number, RowWriter rows) {
    RecordSpec record = study.analysis().records().get(number);
    TimeGrid timeGrid = study.timeGrid(span.point());
    SampleSchedule schedule = record.schedule(span.point().scope(), timeGrid);
    double[] times =
        LongStream.range(0, schedule.count())
            .mapToDouble(n -> timeGrid.timeOfSample(schedule.sample(n)))
            .toArray();
    KaplanMeier waits = new KaplanMeier(times);
    long runs = Traces.forEach(results, span, number, end -> waits.add(end[0], end[1] == 1));
    List<KaplanMeier.Step> curve = waits.curve(runs);
    for (int n = 0; n < times.length; n++) {
      Estimate survival = curve.get(n).survival();
      rows.add(
          Table.SURVIVAL,
          record.name(),
          timeGrid.clock(times[n]),
          curve.get(n).atRisk(),
          survival.value(),
          survival.low(),
          survival.high());
    }
  }
}
