/** The one stepping loop: from a study and some spans to their tallies. */
package org.manyfold.simulate;
