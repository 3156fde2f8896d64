/** Asks whether the answers of a study survive finer numerics. */
package org.manyfold.verify;
