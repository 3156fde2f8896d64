/** The warnings that follow from a study alone, before anything is run. */
package org.manyfold.caveat;
