/** Measures, outcomes and records. They look at samples and know nothing of the scheme. */
package org.manyfold.observe;
