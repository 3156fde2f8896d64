/** From the realizations of a point to its statistics, and from those to where effort goes next. */
package org.manyfold.infer;
