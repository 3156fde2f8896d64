/** The integration schemes, one file each. */
package org.manyfold.scheme;
