/** Passes from model to model. {@link org.manyfold.transform.Passes} lists them in order. */
package org.manyfold.transform;
