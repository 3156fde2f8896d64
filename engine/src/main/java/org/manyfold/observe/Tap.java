package org.manyfold.observe;

import java.util.Arrays;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Buffer;
import org.manyfold.model.Clock;
import org.manyfold.study.Schedule;

/** Hands every value of some expressions to a listener as they arise, and keeps none. */
public record Tap(List<Expr> expressions, long stride, Listener listener) {
  /** Told of each expression at each sample. */
  @FunctionalInterface
  public interface Listener {
    /**
     * Takes the values.
     *
     * @param values over the free indices and axes of the expression, the last fastest
     */
    void values(double time, int expression, double[] values);
  }

  void attach(Looks looks) {
    Clock clock = looks.build().clock();
    Look look = looks.at(Schedule.every(0, stride, clock.samples()));
    for (int i = 0; i < expressions.size(); i++) {
      int number = i;
      Buffer probe = look.probe(expressions.get(i));
      double[] values = new double[probe.size()];
      look.afterEach(
          (group, runs, n) -> {
            Arrays.setAll(values, position -> group.get(probe, position, 0));
            listener.values(clock.timeOfSample(n * stride), number, values);
          });
    }
  }
}
