package org.manyfold.input;

/** One fault in the user's input. The message gives the cause, then the remedy. */
public record Diagnostic(SourceLocation location, String message) {
  @Override
  public String toString() {
    return location + ": " + message;
  }
}
