package org.manyfold.delay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.manyfold.expr.Evaluator;
import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.DelayedRead;
import org.manyfold.lower.Field;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.model.Model;
import org.manyfold.model.Variable;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;

/**
 * The past of the states that are read with a lag. Their elements are numbered through in a row.
 */
public abstract class History implements DelayedRead.Source {
  /** Besides those of the lag: its two ends, and a look from within the last step. */
  private static final int SPARE_STEPS = 4;

  final CodegenContext context;
  final List<Variable> remembered;
  final int elements;

  /** Of the time grid. */
  final double step;

  /** The longest lag of each lane. */
  final Buffer horizon;

  /**
   * Through which lanes hand over what is to be kept: a field of each state for each coefficient.
   */
  private final Map<List<Object>, Field> fields = new HashMap<>();

  /** All of those fields as one row. */
  final Buffer handed;

  History(CodegenContext context) {
    this.context = context;
    Model model = context.model();
    remembered = model.delays().remembered(model.variables());
    step = context.timeGrid().timeOfStep(1);
    horizon = context.layout().reals();
    List<Buffer> buffers = new ArrayList<>();
    for (int coefficient = 0; coefficient < coefficients(model); coefficient++) {
      for (Variable variable : remembered) {
        Field field = context.packed(variable.domain());
        context.layout().label(field.buffer(), variable.name() + " for its history");
        fields.put(List.of(variable.name(), coefficient), field);
        buffers.add(field.buffer());
      }
    }
    handed = context.layout().joined(buffers);
    elements = handed.size() / coefficients(model);
  }

  /** Empty for a model without delays. */
  public static Optional<History> of(CodegenContext context) {
    if (context.model().delays().isEmpty()) {
      return Optional.empty();
    }
    History history =
        context.model().cutsSteps() ? new PieceHistory(context) : new GridHistory(context);
    context.setPast(history);
    return Optional.of(history);
  }

  /** Kept of each element at each step: a value, or a polynomial of the scheme's order. */
  public static int coefficients(Model model) {
    return !model.cutsSteps() ? 1 : model.scheme().order() <= 2 ? 2 : model.scheme().order();
  }

  /** The numbers that a realization keeps for a lag, if no step is cut. */
  public static double values(Model model, Evaluator point, double lag) {
    double elements =
        model.delays().remembered(model.variables()).stream()
            .mapToDouble(variable -> model.space().elements(variable.domain(), point))
            .sum();
    double steps =
        Math.min(lag, point.value(model.timing().end())) / point.value(model.timing().step())
            + SPARE_STEPS;
    return elements == 0
        ? 0
        : steps * (elements * coefficients(model) + (model.cutsSteps() ? PiecewisePath.HEAD : 0));
  }

  public List<Variable> remembered() {
    return remembered;
  }

  public Field field(Variable variable, int coefficient) {
    return requireNonNull(fields.get(List.of(variable.name(), coefficient)));
  }

  /** The number of the first element of a state. */
  int firstElement(Variable variable) {
    return (field(variable, 0).buffer().element(0) - handed.element(0)) / context.layout().lanes();
  }

  /** Times that differ by less count as one. */
  double slack(double now) {
    return 1e-9 * step + 1e-13 * now;
  }

  /** Whether a lag that is not constant has left its range. */
  static boolean isOutOfRange(double lag, double longest, double slack) {
    return !(lag >= -slack && lag <= longest + slack);
  }

  void addHandOver(LoopBuilder builder) {
    remembered.forEach(
        variable ->
            builder.each(
                variable.domain(),
                at -> at.store(field(variable, 0), at.value(variable.reference()))));
    builder.flush();
  }

  /** Adds what forgets all but the initial values, which stand in some inputs. */
  public void addStart(Routine routine, Bindings initial) {
    Model model = context.model();
    Buffer longest =
        context
            .constants()
            .table(
                model.delays().lags(),
                point -> new double[] {model.delays().longestLag(model.space(), point)});
    LoopBuilder builder = new LoopBuilder(context, routine, initial);
    builder.once(at -> at.store(horizon, at.load(longest)));
    addHandOver(builder);
    context.program().addScalarStep(routine, elements, (kernel, group, parity) -> reset(group));
  }

  abstract void reset(LaneGroup group);

  /** The steps of the grid that have to be kept for a lag. */
  int stepsKept(double lag) {
    return (int) Math.min(lag / step, (double) context.timeGrid().steps()) + SPARE_STEPS;
  }

  /** Adds what follows the start and each step of the grid, with the inputs of a sample. */
  public void addAfterStep(Routine routine, Bindings sampled) {}

  /** Adds what multiplies the past of the perturbation by a factor in each lane. */
  public void addRescale(Routine routine, Buffer factor) {
    int from =
        remembered.stream()
            .filter(v -> v.role() == Variable.Role.TANGENT)
            .mapToInt(this::firstElement)
            .min()
            .orElse(elements);
    context
        .program()
        .addScalarStep(
            routine,
            4,
            (kernel, group, parity) -> {
              for (int lane = 0; lane < group.live(); lane++) {
                if (group.get(factor, 0, lane) != 1) {
                  rescale(group, lane, from, group.get(factor, 0, lane));
                }
              }
            });
  }

  /** Of the elements from one on. */
  abstract void rescale(LaneGroup group, int lane, int from, double factor);
}
