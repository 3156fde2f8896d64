package org.manyfold.kernel;

/** When and why the integration of a realization could not go on. */
public record Failure(double time, String reason) {}
