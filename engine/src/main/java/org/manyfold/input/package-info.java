/** What all readers of users' text share: places, problems, decoding and suggestions. */
package org.manyfold.input;
