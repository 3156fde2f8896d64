/** What a path does within a step: its extremes, and when it meets a condition. */
package org.manyfold.crossing;
