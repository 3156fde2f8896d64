package org.manyfold.solver;

/**
 * The step that a lane has just tried.
 *
 * @param stiffness its size times the fastest decay that it met; 0 unless the scheme is explicit
 */
public record LatestStep(double start, double size, double stiffness) {}
