package org.manyfold.delay;

import java.util.Arrays;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.DelayedRead;
import org.manyfold.model.Delays;
import org.manyfold.model.Variable;
import org.manyfold.simd.LaneGroup;

/** The elements that a delayed read fetches, sorted by the time that they share. */
final class ReadPlan {
  final DelayedRead read;
  final boolean slope;
  final boolean constantLag;

  /**
   * Whether a formula gives the values before the start, so that lanes have to know which those
   * are.
   */
  final boolean flagsEarly;

  /** For each time, positions in the result. */
  final int[][] results;

  /** For each position in the result, its element in the history, and in the field of the state. */
  final int[] elements;

  private final int[] present;

  ReadPlan(History history, DelayedRead read) {
    this.read = read;
    CodegenContext context = history.context;
    Expr node = read.node();
    Variable variable = context.model().variable(node.name());
    slope = node.value() != 0;
    constantLag = node.hasConstantLag();
    flagsEarly = context.model().delays().histories().containsKey(node.name());
    List<Expr> subscripts = Delays.state(node).args();
    int first = history.firstElement(variable);
    elements =
        Arrays.stream(context.positions(node.free(), subscripts, history.field(variable, 0)))
            .map(position -> first + position)
            .toArray();
    present = context.positions(node.free(), subscripts, read.present());
    int[] times = context.positions(node.free(), read.times().domain(), read.times());
    int[] counts = new int[read.times().buffer().size()];
    Arrays.stream(times).forEach(time -> counts[time]++);
    results = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int position = times.length - 1; position >= 0; position--) {
      results[times[position]][--counts[times[position]]] = position;
    }
  }

  /** The value that the element of a result has now. */
  double present(LaneGroup group, int result, int lane, int parity) {
    return group.get(
        read.present().buffer(), read.present().startOfCopy(parity) + present[result], lane);
  }

  void set(LaneGroup group, int result, int lane, double value) {
    group.set(read.result().buffer(), result, lane, value);
  }

  void flagEarly(LaneGroup group, int time, int lane, boolean early) {
    group.set(read.early().buffer(), time, lane, early ? 1 : 0);
  }
}
