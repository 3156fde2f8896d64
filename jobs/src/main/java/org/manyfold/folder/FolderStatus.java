package org.manyfold.folder;

import java.util.List;
import java.util.stream.Stream;
import org.manyfold.journal.Journal;
import org.manyfold.plan.Plan;
import org.manyfold.results.RealizationSpan;
import org.manyfold.study.Study;

/**
 * How far a folder is, in realizations.
 *
 * @param missing from the current round; an adaptive study may go on to ask for more
 * @param damaged files that a run would replace
 */
public record FolderStatus(long finished, long missing, List<String> damaged) {
  static FolderStatus of(Study study, Journal journal, List<String> damagedTables) {
    return new FolderStatus(
        journal.realizations(),
        Plan.of(study).next(journal).stream().mapToLong(RealizationSpan::size).sum(),
        Stream.concat(journal.damagedFiles().stream(), damagedTables.stream()).toList());
  }
}
