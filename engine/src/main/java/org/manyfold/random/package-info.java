/** Random streams addressed by seed, point, source and realization, and their lane-wise copy. */
package org.manyfold.random;
