package org.manyfold.solver;

/** When and why the integration of a realization could not go on. */
public record SolverFailure(double time, String reason) {}
