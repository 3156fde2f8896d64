/** A model as the kernel integrates it, and the transformations that bring it into that form. */
package org.manyfold.model;
