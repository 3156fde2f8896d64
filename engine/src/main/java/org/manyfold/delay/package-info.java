/** The past of a realization, which its delays read. */
package org.manyfold.delay;
