package org.manyfold.input;

import java.util.List;

/** A position in a file, counted from 1; line 0 stands for a source without lines, like a flag. */
public record SourceLocation(String file, int line, int column) {
  public static SourceLocation of(String source) {
    return new SourceLocation(source, 0, 0);
  }

  public InputException error(String message) {
    return new InputException(List.of(new Diagnostic(this, message)));
  }

  @Override
  public String toString() {
    return line == 0 ? file : file + ":" + line + ":" + column;
  }
}
