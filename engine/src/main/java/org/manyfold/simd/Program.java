package org.manyfold.simd;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Routines over one layout, and the Java source for them. */
public final class Program {
  private final MemoryLayout layout;
  private final List<Routine> routines = new ArrayList<>();
  private @Nullable ClassWriter written;
  private @Nullable Kernel oneLane;

  private int vector;

  public Program(MemoryLayout layout) {
    this.layout = layout;
    vector = layout.width();
  }

  /**
   * In a layout of one lane, fills vectors of this width with neighbouring cells. No bit changes.
   */
  public void vectoriseAlongLoops(int width) {
    vector = width;
  }

  public MemoryLayout layout() {
    return layout;
  }

  public Routine newRoutine(String name) {
    Routine routine = new Routine(routines.size(), name);
    routines.add(routine);
    return routine;
  }

  /** Adds a step to a routine, which costs about so many instructions for each lane. */
  public void addScalarStep(Routine routine, double work, ScalarStep step) {
    routine.append(new Routine.Sequel(step, work, newRoutine(routine.name)));
  }

  /** Ends the program. Splitting large loop nests takes memory, so the layout is final only now. */
  public String source() {
    return finish().source();
  }

  /** Ends the program with a source for people to read. It compiles to the same bytes. */
  public String listing() {
    return new ClassWriter(layout, routines, true, vector).source();
  }

  public Kernel compile() {
    return KernelCompiler.load(finish().source(), finish().lookups());
  }

  /**
   * The kernel that takes a {@link LaneGroup#lane single lane} of the groups of {@link #compile}.
   */
  public Kernel compileForOneLane() {
    if (oneLane == null) {
      ClassWriter scalar = layout.width() == 1 ? finish() : finish().forOneLane(routines);
      oneLane = KernelCompiler.load(scalar.source(), scalar.lookups());
    }
    return oneLane;
  }

  private synchronized ClassWriter finish() {
    if (written == null) {
      written = new ClassWriter(layout, routines, false, vector);
    }
    return written;
  }
}
