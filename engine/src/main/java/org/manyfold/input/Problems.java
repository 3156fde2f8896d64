package org.manyfold.input;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Gathers the faults of a file, so that the user sees them all at once. */
public final class Problems {
  private static final int MOST = 50;

  private final Set<Problem> found = new LinkedHashSet<>();

  public void add(Place place, String message) {
    found.add(new Problem(place, message));
    if (found.size() >= MOST) {
      throwIfAny();
    }
  }

  /** Runs one step of reading; if it fails, notes why and returns nothing. */
  public <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (InputException e) {
      e.problems().forEach(problem -> add(problem.place(), problem.message()));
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
      Comparator<Place> order =
          Comparator.comparing(Place::file)
              .thenComparingInt(Place::line)
              .thenComparingInt(Place::column);
      throw new InputException(
          found.stream().sorted(Comparator.comparing(Problem::place, order)).toList());
    }
  }
}
