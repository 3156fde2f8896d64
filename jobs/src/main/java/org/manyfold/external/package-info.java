/** Simulations written in Java, run in the place of equations. */
package org.manyfold.external;
