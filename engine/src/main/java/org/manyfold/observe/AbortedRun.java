package org.manyfold.observe;

import org.manyfold.results.Tally;

/** A realization that was found to have diverged or failed by some sample. */
public record AbortedRun(Tally tally, long realization, long sample) {}
