/** A validated, immutable study: what to simulate, where, how often, and what to keep. */
package org.manyfold.study;
