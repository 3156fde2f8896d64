package org.manyfold.input;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Gathers the faults of a file, so that the user sees them all at once. */
public final class Diagnostics {
  private static final int MOST = 50;

  private final Set<Diagnostic> found = new LinkedHashSet<>();

  public void add(SourceLocation location, String message) {
    found.add(new Diagnostic(location, message));
    if (found.size() >= MOST) {
      throwIfAny();
    }
  }

  /** Runs one step of reading; if it fails, notes why and returns nothing. */
  public <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (InputException e) {
      e.problems().forEach(diagnostic -> add(diagnostic.location(), diagnostic.message()));
      return Optional.empty();
    }
  }

  public void check(Runnable step) {
    attempt(
        () -> {
          step.run();
          return true;
        });
  }

  public boolean isEmpty() {
    return found.isEmpty();
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      Comparator<SourceLocation> order =
          Comparator.comparing(SourceLocation::file)
              .thenComparingInt(SourceLocation::line)
              .thenComparingInt(SourceLocation::column);
      throw new InputException(
          found.stream().sorted(Comparator.comparing(Diagnostic::location, order)).toList());
    }
  }
}
