package org.manyfold.lanes;

import java.util.ArrayList;
import java.util.List;

/** Passes that run in order when the routine is called. */
public final class Routine {
  final int id;

  /** The passes of a nest share their outer loops, so a row stays in the cache between them. */
  final List<List<Pass>> nests = new ArrayList<>();

  /** A Java name, for its methods. */
  final String name;

  Routine(int id, String name) {
    this.name = name;
    this.id = id;
  }

  public void add(Pass pass) {
    addRowByRow(List.of(pass));
  }

  /** Adds passes that differ in their innermost loop at most, and take turns row by row. */
  public void addRowByRow(List<Pass> passes) {
    List<Pass> useful = passes.stream().filter(pass -> !pass.stores.isEmpty()).toList();
    if (!useful.isEmpty()) {
      nests.add(useful);
    }
  }

  public boolean isEmpty() {
    return nests.isEmpty();
  }

  /** Instructions executed per lane and call. */
  public double work() {
    return nests.stream().flatMap(List::stream).mapToDouble(Pass::work).sum();
  }
}
