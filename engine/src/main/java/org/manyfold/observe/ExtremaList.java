package org.manyfold.observe;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.manyfold.model.Model;
import org.manyfold.results.ByteCodec;

/** The extrema of a run so far: triples of time, value, and 1 for a maximum or 0 for a minimum. */
final class ExtremaList implements ObserverState {
  private final ExtremumFinder finder;
  private double[] triples = new double[0];
  private int size;

  /** For samples from some time on, at some interval. */
  ExtremaList(Model model, double start, double interval) {
    finder =
        new ExtremumFinder(
            model,
            (maximum, position, value, doubt) -> keep(start + position * interval, value, maximum));
  }

  private void keep(double time, double value, boolean maximum) {
    if (size == triples.length) {
      triples = Arrays.copyOf(triples, 2 * size + 3);
    }
    triples[size++] = time;
    triples[size++] = value;
    triples[size++] = maximum ? 1 : 0;
  }

  void add(double sample) {
    finder.add(sample);
  }

  double[] triples() {
    return Arrays.copyOf(triples, size);
  }

  @Override
  public void save(DataOutput out) throws IOException {
    finder.save(out);
    ByteCodec.writeDoubles(out, triples());
  }

  @Override
  public void restore(ByteBuffer in) {
    finder.restore(in);
    triples = ByteCodec.readDoubles(in);
    size = triples.length;
  }
}
