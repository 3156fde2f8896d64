/** Sparse linear systems with the Jacobian of a model, solved in lanes. */
package org.manyfold.linear;
