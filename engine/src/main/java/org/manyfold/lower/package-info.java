/** Turns expressions over indices and cells into passes over lanes. */
package org.manyfold.lower;
