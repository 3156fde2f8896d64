package org.manyfold.store;

import java.util.List;
import java.util.stream.Stream;
import org.manyfold.plan.Plan;
import org.manyfold.results.Span;
import org.manyfold.study.Study;

/**
 * How far a folder is, in realizations.
 *
 * @param missing from the current round; an adaptive study may go on to ask for more
 * @param damaged files that a run would replace
 */
public record Standing(long finished, long missing, List<String> damaged) {
  static Standing of(Study study, Journal journal, List<String> damagedTables) {
    return new Standing(
        journal.realizations(),
        Plan.of(study).next(journal).stream().mapToLong(Span::size).sum(),
        Stream.concat(journal.damagedFiles().stream(), damagedTables.stream()).toList());
  }
}
