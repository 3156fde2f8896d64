/** Cuts pending realizations into batches of even cost, and runs a batch. */
package org.manyfold.batch;
