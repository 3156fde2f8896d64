/** Generates the code that draws a model's random numbers and correlates them. */
package org.manyfold.noise;
