package org.manyfold.random;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.SortedMap;
import org.apache.commons.rng.SplittableUniformRandomProvider;
import org.apache.commons.rng.core.source64.L64X128StarStar;

/**
 * The streams of one source of randomness at one point: one per realization, split from Commons
 * RNG's {@code L64X128StarStar}.
 *
 * <p>The seed, the swept values and the name of the source are hashed to a 256-bit key. The four
 * words that a split consumes are bijections of the realization number under that key, so no two
 * realizations start alike, and nothing depends on the order in which streams are made.
 */
public final class StreamFamily {
  /** The generator and the way it is used, for the record. */
  public static final String GENERATOR = "L64X128StarStar";

  private static final SplittableUniformRandomProvider ROOT = new L64X128StarStar(1, 2, 3, 4);

  private final long[] key = new long[4];

  /**
   * Finds the family.
   *
   * @param point the swept values by name; empty where all points share their streams
   */
  public StreamFamily(long seed, SortedMap<String, Double> point, String source) {
    StringBuilder address = new StringBuilder().append(seed).append('\n').append(source);
    point.forEach(
        (name, value) ->
            address
                .append('\n')
                .append(name)
                .append('=')
                .append(Double.doubleToLongBits(value + 0.0)));
    ByteBuffer.wrap(sha256(address.toString())).asLongBuffer().get(key);
  }

  private static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** The library's generator for a realization. */
  public SplittableUniformRandomProvider open(long realization) {
    int[] taken = {0};
    return ROOT.split(() -> word(realization, taken[0]++));
  }

  /** The i-th of the four words from which a realization's generator is split. */
  long word(long realization, int i) {
    return SplitMix.word(key[i], realization);
  }
}
