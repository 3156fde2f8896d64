package org.manyfold.journal;

import java.io.Serializable;
import org.manyfold.batch.Unfinished;

/** A file with the state of some realizations that a task has paused in. */
public record Checkpoint(String file, Unfinished work) implements Serializable {}
