package org.manyfold.spark;

import java.io.Serializable;
import org.manyfold.fs.Claim;
import org.manyfold.fs.StorageAddress;

/** What all tasks of one queue share. It is broadcast once. */
record JobContext(JobSpec spec, StorageAddress folder, Claim claim) implements Serializable {}
