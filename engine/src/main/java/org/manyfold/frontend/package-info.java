/** Turns the text of a study file into a {@link org.manyfold.study.Study}, or into clear errors. */
package org.manyfold.frontend;
