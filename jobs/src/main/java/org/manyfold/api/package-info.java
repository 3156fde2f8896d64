/** The whole Java API of Manyfold. Every other package may change from one release to the next. */
package org.manyfold.api;
