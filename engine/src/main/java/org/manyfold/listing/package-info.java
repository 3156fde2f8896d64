/** What the compiler made of a study, for people to read. */
package org.manyfold.listing;
