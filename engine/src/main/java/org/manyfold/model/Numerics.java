package org.manyfold.model;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The choices that decide the bits of a run. A result folder keeps those of the release that
 * started it, so that it replays and extends to the same bits. {@link Revision} has what differs.
 */
public enum Numerics {
  RELEASE_0_1("0.1"),
  RELEASE_0_2("0.2"),
  RELEASE_0_3("0.3");

  /** Of a new folder. */
  public static final Numerics CURRENT = values()[values().length - 1];

  private final String firstRelease;

  Numerics(String firstRelease) {
    this.firstRelease = firstRelease;
  }

  /** The latest that a release knew. */
  public static Numerics of(String release) {
    return Stream.of(values())
        .filter(numerics -> rank(numerics.firstRelease) <= rank(release))
        .reduce(RELEASE_0_1, (earlier, later) -> later);
  }

  private static int rank(String release) {
    Matcher number = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})").matcher(release);
    return number.lookingAt()
        ? 10_000 * Integer.parseInt(number.group(1)) + Integer.parseInt(number.group(2))
        : Integer.MAX_VALUE;
  }

  public boolean has(Revision revision) {
    return compareTo(revision.since) >= 0;
  }
}
