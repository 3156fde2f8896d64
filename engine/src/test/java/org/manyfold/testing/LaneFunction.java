package org.manyfold.testing;

import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.MemoryLayout;
import org.manyfold.simd.Program;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** Applies generated code to one pair of numbers after another. */
public final class LaneFunction {
  private LaneFunction() {}

  public static double[] apply(
      BinaryOperator<Value> function, double[] xs, double[] ys, int width) {
    MemoryLayout layout = new MemoryLayout(width, 2);
    Buffer cells = layout.reals(3);
    Program program = new Program(layout);
    Routine routine = program.newRoutine("test");
    LoopNest nest = new LoopNest();
    nest.store(cells.at(2), function.apply(nest.load(cells.at(0)), nest.load(cells.at(1))));
    routine.add(nest);
    Kernel kernel = program.compile();
    LaneGroup group = new LaneGroup(layout, layout.newShared());
    group.setLive(1);
    return IntStream.range(0, xs.length)
        .mapToDouble(
            i -> {
              group.set(cells, 0, 0, xs[i]);
              group.set(cells, 1, 0, ys[i]);
              kernel.run(routine, group, 0);
              return group.get(cells, 2, 0);
            })
        .toArray();
  }
}
