package org.manyfold.transform;

import org.manyfold.input.SourceLocation;
import org.manyfold.model.Model;
import org.manyfold.study.Requirements;

/**
 * What the passes know besides the model that they are given.
 *
 * @param written the model before all passes
 * @param requirements takes what has to hold at every point of the sweep
 * @param schemeLocation where an error about the scheme points
 * @param finer whether this is the variant with half the step
 */
public record PassContext(
    Model written,
    Requirements requirements,
    SourceLocation schemeLocation,
    boolean implicitDiffusion,
    boolean needsTangent,
    boolean finer) {}
