/** Drives a study to its end: hands out batches, commits what comes back, and shows progress. */
package org.manyfold.driver;
