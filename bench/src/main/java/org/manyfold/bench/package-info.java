/** Benchmarks and reproductions; bench/run starts them. */
package org.manyfold.bench;
