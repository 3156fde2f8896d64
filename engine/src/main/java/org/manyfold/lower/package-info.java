/** Turns expressions over indices and cells into loop nests over lanes. */
package org.manyfold.lower;
