package org.manyfold.input;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** The user's input cannot be used. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> problems;

  InputException(List<Diagnostic> problems) {
    super(problems.stream().map(Diagnostic::toString).collect(joining("\n")));
    this.problems = List.copyOf(problems);
  }

  /** Gives up on something that depends on a fault which is reported already. */
  public static InputException consequence() {
    return new InputException(List.of());
  }

  public List<Diagnostic> problems() {
    return problems;
  }
}
