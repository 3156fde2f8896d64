package org.manyfold.batch;

import java.io.Serializable;
import java.util.List;
import org.manyfold.results.RealizationSpan;

/**
 * Spans that a task has paused in. They go on together, from a saved state.
 *
 * @param seconds that all tasks have spent on them
 * @param done the realizations' worth of work in them
 */
public record Unfinished(List<RealizationSpan> spans, double seconds, double done)
    implements Serializable {}
