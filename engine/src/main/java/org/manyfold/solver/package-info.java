/** Generates the code that starts and steps a model in a group of lanes. */
package org.manyfold.solver;
