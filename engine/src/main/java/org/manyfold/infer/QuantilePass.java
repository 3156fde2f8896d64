package org.manyfold.infer;

import java.util.List;
import org.manyfold.results.Reduction;
import org.manyfold.results.Tally;
import org.manyfold.stats.Census;

/**
 * One step towards the quantiles of all measures.
 *
 * @param censuses by measure
 */
record QuantilePass(OutcomeFilter filter, List<List<Census>> censuses)
    implements Reduction<QuantilePass> {
  @Override
  public void add(Tally tally, int from, int to) {
    for (int measure = 0; measure < censuses.size(); measure++) {
      for (Census census : censuses.get(measure)) {
        for (int row = from; row < to; row++) {
          census.add(filter.value(tally, measure, row));
        }
      }
    }
  }

  @Override
  public void append(QuantilePass later) {
    for (int measure = 0; measure < censuses.size(); measure++) {
      for (int i = 0; i < censuses.get(measure).size(); i++) {
        censuses.get(measure).get(i).add(later.censuses.get(measure).get(i));
      }
    }
  }
}
