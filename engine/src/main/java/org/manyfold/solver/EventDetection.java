package org.manyfold.solver;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.crossing.CrossingFinder;
import org.manyfold.crossing.StepInterpolant;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.expr.Strictness;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.BrownianBridge;
import org.manyfold.model.Event;
import org.manyfold.model.Model;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;

/** Finds the conditions of events that turn true within a step, or within a piece of one. */
final class EventDetection {
  /** A margin within this share of its terms is on its boundary. */
  private static final double ON_BOUNDARY = 1e-12;

  /**
   * What the last piece showed of one event.
   *
   * @param margins what is positive while each comparison of its condition holds
   * @param share of the piece after which an element's condition turned true
   * @param margin the number, from 1, of the one that did it; negative if noise shakes that
   */
  record Findings(Event event, List<Expr> margins, Field share, Field margin) {
    /** For each element, the number of the margin that the piece aims at, or 0. */
    Expr chosen() {
      return Expr.named(Op.STORED, "margin aimed at by " + event.name(), event.domain());
    }
  }

  private final CodegenContext context;
  private final StepSegment segment;
  private final List<Event> watched;

  EventDetection(CodegenContext context, StepSegment segment) {
    this.context = context;
    this.segment = segment;
    watched =
        context.model().events().stream()
            .filter(event -> event.trigger() != Event.Trigger.SCHEDULE)
            .toList();
  }

  /**
   * Adds the quick look at a whole step, which makes the lanes active in which anything may fire.
   */
  void addScreen(Routine routine, Bindings atStart, Bindings atEnd) {
    LoopBuilder start = new LoopBuilder(context, routine, atStart);
    LoopBuilder builder = new LoopBuilder(context, routine, atEnd);
    builder.once(
        at -> {
          Value end = at.load(segment.stepEnd);
          at.store(
              segment.active,
              at.load(segment.alarm)
                  .ifAtMost(
                      end.plus(at.load(segment.slack)), at.constant(1), at.load(segment.wary)));
          if (context.model().monitorsContinuously()) {
            at.store(segment.now, end);
            at.store(segment.size, at.value(context.model().timing().step()));
          }
        });
    for (Event event : watched) {
      builder.each(
          event.domain(),
          at -> at.gather(segment.active, Value::plus, mayFire(event, at, at.seenBy(start))));
    }
    if (!context.isUnrolled()) {
      builder.flush();
    }
    builder.once(
        at -> at.gather(segment.anyActive, Value::plus, at.nest().latest(segment.active.at())));
    builder.flush();
  }

  private Value mayFire(Event event, ElementEmitter at, ElementEmitter start) {
    Expr condition = event.condition();
    Value zero = at.constant(0);
    Value one = at.constant(1);
    if (event.trigger() == Event.Trigger.RATE) {
      return at.select(
          Expr.of(Op.OR, condition, Expr.of(Op.LESS, event.cause(), Expr.ZERO)), one, zero);
    }
    Value turns =
        context.model().locatesEvents()
            ? new CrossingFinder(at, path(context.model(), at, start), one).mayHold(condition)
            : at.select(condition, one, zero);
    return at.value(Strictness.faultIn(condition))
        .ifZero(start.select(condition, zero, turns), one);
  }

  /** 1 where a margin has left the finite numbers within the piece. */
  private static Value overflowed(List<Expr> margins, ElementEmitter at, ElementEmitter start) {
    Expr sum = margins.stream().reduce(Expr.ZERO, Algebra::add);
    Value zero = at.constant(0);
    return at.value(sum)
        .times(0)
        .ifZero(zero, start.value(sum).times(0).ifZero(at.constant(1), zero));
  }

  /** Adds the close look at a piece. */
  List<Findings> addSearch(
      Routine routine, Bindings atStart, Bindings atEnd, EventActions actions) {
    CodegenContext piece = context.withStep(StepSegment.SIZE);
    LoopBuilder start = new LoopBuilder(piece, routine, atStart);
    LoopBuilder builder = new LoopBuilder(piece, routine, atEnd);
    builder.once(
        at -> {
          at.store(segment.firstSmooth, at.constant(Double.POSITIVE_INFINITY));
          at.store(segment.firstRough, at.constant(Double.POSITIVE_INFINITY));
          at.store(segment.doubt, at.constant(0));
          at.store(segment.overshot, at.constant(0));
          at.store(segment.crossed, at.constant(0));
        });
    List<Findings> all = new ArrayList<>();

    for (Event event : watched) {
      Findings findings =
          new Findings(
              event,
              new ArrayList<>(),
              context.packed(event.domain()),
              context.packed(event.domain()));
      context.reserve(findings.chosen());
      builder.each(
          event.domain(),
          at -> search(piece, findings, at, at.seenBy(start), at.load(actions.memory(event))));
      all.add(findings);
    }
    builder.flush();

    return all;
  }

  /** Whether two noisy comparisons have to hold at once, which times drawn apart would not show. */
  private static boolean needsTwoAtOnce(Model model, Expr e, boolean wanted) {
    if (e.op() != Op.AND && e.op() != Op.OR) {
      return e.op() == Op.NOT && needsTwoAtOnce(model, e.arg(0), !wanted);
    }
    return ((e.op() == Op.AND) == wanted
            && e.args().stream().allMatch(side -> BrownianBridge.shakes(model, side)))
        || e.args().stream().anyMatch(side -> needsTwoAtOnce(model, side, wanted));
  }

  private StepInterpolant path(Model model, ElementEmitter at, ElementEmitter start) {
    return new StepInterpolant(model, at, start::value)
        .overrunning(at.load(segment.slack).times(0.5));
  }

  private void search(
      CodegenContext piece,
      Findings findings,
      ElementEmitter at,
      ElementEmitter start,
      Value memory) {
    Expr condition = findings.event().condition();
    Value zero = at.constant(0);
    Value never = at.constant(Double.POSITIVE_INFINITY);
    CrossingFinder finder =
        new CrossingFinder(
            at,
            path(piece.model(), at, start)
                .drawingArrivals(!needsTwoAtOnce(piece.model(), condition, true)),
            at.constant(1));
    Value known =
        at.load(segment.aim)
            .ifEqual(at.constant(StepSegment.ROUGH), at.value(findings.chosen()), zero);
    CrossingFinder.Passage passage = finder.besides(condition, known);
    List<Expr> margins = finder.margins();
    findings.margins().clear();
    findings.margins().addAll(margins);
    Value margin = zero;
    for (int i = 0; i < margins.size(); i++) {
      BrownianBridge bridge = new BrownianBridge(piece.model(), margins.get(i));
      // Noise of unknown strength leaves a crossing to the end of the piece.
      if (!bridge.isRough() || !bridge.variance().is(0)) {
        Value number = at.constant(i + 1.0);
        margin =
            passage
                .margin()
                .ifEqual(
                    number,
                    zero.ifLess(start.value(bridge.variance()), number.negate(), number),
                    margin);
      }
    }
    Value share = start.select(condition, never, passage.enter());
    at.gather(segment.firstRough, Value::min, margin.ifLess(0, share, never));
    at.store(findings.share(), share);
    at.store(findings.margin(), margin);
    at.gather(segment.firstSmooth, Value::min, zero.ifLess(margin, share, never));
    at.gather(
        segment.crossed,
        Value::plus,
        share.ifAtMost(
            at.constant(1),
            at.value(margins.stream().map(Algebra::magnitude).reduce(Expr.ZERO, Algebra::add)),
            zero));
    at.gather(
        segment.overshot,
        Value::max,
        known.ifZero(
            at.select(condition, share.ifAtMost(at.constant(1), at.constant(1), zero), zero),
            zero));
    if (findings.event().trigger() == Event.Trigger.WHEN) {
      Value kind =
          start.select(
              ahead(piece.model(), condition, 2 * ON_BOUNDARY),
              at.constant(StepSegment.UNRESOLVED),
              at.constant(StepSegment.RETURNED));
      Value returned =
          start.select(ahead(piece.model(), condition, 0), zero, at.select(condition, kind, zero));
      at.gather(
          segment.doubt,
          Value::max,
          memory.ifZero(
              overflowed(margins, at, start),
              memory.ifEqual(at.constant(EventActions.JUST_FIRED), returned, zero)));
    }
  }

  /**
   * A condition as it will be just after now: on a boundary, the slope decides.
   *
   * @param least the share of its terms by which the piece has to move a margin for that
   */
  private static Expr ahead(Model model, Expr condition, double least) {
    return Rewriter.rewrite(
        condition,
        node -> {
          if (node.op() != Op.LESS && node.op() != Op.AT_MOST) {
            return Op.LOGICAL.contains(node.op()) ? null : node;
          }
          Expr margin = Algebra.subtract(node.arg(1), node.arg(0));
          if (StepInterpolant.jumps(margin)
              || new BrownianBridge(model, margin).isRough()
              || !margin.find(Op.STATE).stream()
                  .allMatch(state -> model.variable(state.name()).followsItsRate())) {
            return node;
          }
          Expr slope = model.change(margin);
          Expr near =
              Expr.of(
                  Op.AT_MOST,
                  Algebra.abs(margin),
                  Algebra.add(
                      Algebra.multiply(ON_BOUNDARY, Algebra.magnitude(margin)),
                      Algebra.abs(
                          Algebra.multiply(
                              ON_BOUNDARY, Algebra.multiply(model.timing().sample(), slope)))));
          return Algebra.choose(
              Expr.of(
                  Op.AND,
                  near,
                  Expr.of(
                      Op.LESS,
                      Algebra.multiply(least, Algebra.magnitude(margin)),
                      Algebra.abs(Algebra.multiply(model.timing().step(), slope)))),
              Expr.of(Op.LESS, Expr.ZERO, slope),
              node);
        });
  }
}
