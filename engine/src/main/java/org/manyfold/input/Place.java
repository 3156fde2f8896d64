package org.manyfold.input;

import java.util.List;

/** A position in a file, counted from 1; line 0 stands for a source without lines, like a flag. */
public record Place(String file, int line, int column) {
  public static Place of(String source) {
    return new Place(source, 0, 0);
  }

  public InputException error(String message) {
    return new InputException(List.of(new Problem(this, message)));
  }

  @Override
  public String toString() {
    return line == 0 ? file : file + ":" + line + ":" + column;
  }
}
