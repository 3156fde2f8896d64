package org.manyfold.lower;

import java.util.List;
import org.manyfold.expr.Derivative;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.model.Delays;
import org.manyfold.model.Model;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.ScalarStep;
import org.manyfold.simd.Value;

/**
 * One look into the past. Lanes work out its times, and scalar code fetches the values.
 *
 * @param now the time of each lane
 * @param times over the free variables of the node's time
 * @param result over those of the node
 * @param early like {@code times}; set to 1 where the time lies before the start, and else to 0
 * @param present the state itself
 */
public record DelayedRead(
    Expr node, Buffer now, Field times, Field result, Field early, Field present) {
  /** The past of a model. */
  public interface Source {
    ScalarStep reader(DelayedRead read);
  }

  /** In instructions of a lane. */
  private static final double WORK = 12;

  static Value value(ElementEmitter at, Expr node) {
    LoopBuilder builder = at.builder;
    Field early =
        builder.packed(
            Expr.named(Op.TABLE, "before the start", List.of(node.arg(0))), unused -> {});
    Value kept = at.load(builder.packed(node, result -> add(builder, node, result, early)));
    Model model = builder.context.model();
    Expr history = model.delays().histories().get(node.name());
    if (history == null) {
      return kept;
    }
    Expr formula =
        model
            .variable(node.name())
            .at(
                Delays.state(node),
                node.value() == 0 ? history : Derivative.partial(history, Expr.TIME));
    Expr time = Expr.of(Op.MIN, node.arg(0), Expr.ZERO);
    return at.load(early).ifZero(kept, at.value(Rewriter.atTime(formula, time)));
  }

  private static void add(LoopBuilder builder, Expr node, Field result, Field early) {
    Field now = tabulated(builder, Expr.TIME);
    DelayedRead read =
        new DelayedRead(
            node,
            now.buffer(),
            tabulated(builder, node.arg(0)),
            result,
            early,
            builder.bindings.states().apply(node.name()));
    builder
        .context
        .program()
        .addScalarStep(
            builder.routine(), WORK * result.buffer().size(), builder.context.past().reader(read));
  }

  private static Field tabulated(LoopBuilder builder, Expr time) {
    return builder.packed(
        Expr.named(Op.TABLE, "time", List.of(time)),
        field -> builder.before(time.free(), at -> at.store(field, at.value(time))));
  }
}
