package org.manyfold.journal;

import java.io.Serializable;
import org.manyfold.results.RealizationSpan;
import org.manyfold.results.Tally;

/** Where the bytes of a tally lie, and where its rows and its averages end among them. */
public record Frame(
    RealizationSpan span, String file, long position, int length, int rowsEnd, int averagesEnd)
    implements Serializable {
  int length(Tally.Detail detail) {
    return switch (detail) {
      case ROWS -> rowsEnd;
      case AVERAGES -> averagesEnd;
      case TRACES -> length;
    };
  }
}
