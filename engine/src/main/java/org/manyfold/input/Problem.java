package org.manyfold.input;

/** One fault in the user's input. The message gives the cause, then the remedy. */
public record Problem(Place place, String message) {
  @Override
  public String toString() {
    return place + ": " + message;
  }
}
