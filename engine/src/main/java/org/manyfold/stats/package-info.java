/** Accumulators and intervals. Every interval is a 95% interval. */
package org.manyfold.stats;
