package org.manyfold.caveat;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.model.BrownianBridge;
import org.manyfold.model.Event;
import org.manyfold.model.Model;
import org.manyfold.study.Warning;

/** Warns of events that will not fire as their author may think. */
final class EventCaveats {
  private EventCaveats() {}

  static void addAll(Caveats caveats) {
    Model model = caveats.written();
    for (Event event : model.events()) {
      if (event.trigger() == Event.Trigger.WHEN
          && event.cause().find(Op.STATE).stream().anyMatch(state -> event.sets(state.name()))) {
        addHeldFromStart(caveats, model, event);
      }
      if (event.trigger() == Event.Trigger.WHEN
          && !model.isMap()
          && event.cause().find(Op.STORED).stream()
              .allMatch(
                  stored ->
                      model.randomParameters().stream()
                          .anyMatch(random -> random.reference().name().equals(stored.name())))
          && event.cause().find(Op.STATE).stream()
              .noneMatch(state -> model.events().stream().anyMatch(any -> any.sets(state.name())))
          && BrownianBridge.shakes(model, event.cause())) {
        caveats.add(
            Warning.Kind.EVENT,
            event.name(),
            List.of(),
            point ->
                "White noise crosses the threshold of "
                    + event.name()
                    + " again and again, the more often the smaller the step, as nothing resets it."
                    + " To fire once, add: and count("
                    + event.name()
                    + (event.indices().isEmpty() ? "" : event.indices().toString())
                    + ") == 0. To count excursions, let a second threshold arm it again.");
      }
    }
  }

  /**
   * On its boundary a condition may be about to let go, as that of a ball thrown from the floor.
   */
  private static void addHeldFromStart(Caveats caveats, Model model, Event event) {
    Expr strictly =
        Rewriter.rewrite(
            event.cause(),
            node ->
                node.op() == Op.AT_MOST && !model.isMap() && moves(model, node)
                    ? Expr.of(Op.LESS, node.arg(0), node.arg(1))
                    : null);
    Expr atStart = atStart(model, strictly);
    if (atStart.isConstant()) {
      caveats.add(
          Warning.Kind.EVENT,
          event.name(),
          List.of(atStart),
          point ->
              model.space().largest(atStart, point) == 0
                  ? null
                  : "The condition of "
                      + event.name()
                      + " holds from the start. An event fires only as its condition turns true, so"
                      + " this one waits until it has been false. Start on the other side, or add"
                      + " an event with at: the start.");
    }
  }

  private static boolean moves(Model model, Expr e) {
    return e.find(Op.STATE).stream().anyMatch(state -> !model.variable(state.name()).rate().is(0));
  }

  private static Expr atStart(Model model, Expr e) {
    return Rewriter.rewrite(
        e,
        node ->
            node.op() == Op.TIME
                ? Expr.ZERO
                : node.op() != Op.STATE
                    ? null
                    : atStart(
                        model,
                        model
                            .variable(node.name())
                            .at(node, model.variable(node.name()).initial())));
  }
}
