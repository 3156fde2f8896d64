package org.manyfold.kernel;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.manyfold.lanes.Address;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Loop;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Subscript;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Stage;
import org.manyfold.model.Variable;

/**
 * One place in all {@link States} of a model, for arithmetic that treats every state alike.
 *
 * @param position among the elements of all variables, ghost cells included
 * @param address of this place in some states
 */
record Slot(Pass pass, Subscript position, Function<States, Address> address) {
  /**
   * Adds work for every slot after what a stage holds, and ends the stage. A small model has it
   * written out into the same pass. Any other gets one short loop, which compiles far sooner.
   */
  static void each(Stage stage, Consumer<Slot> body) {
    Build build = stage.build();
    if (!build.layout().isOneVector()) {
      int[] count = {0};
      for (Variable variable : build.model().variables()) {
        stage.each(
            variable.domain(),
            site ->
                body.accept(
                    new Slot(
                        site.pass(),
                        Subscript.at(count[0]++),
                        states -> site.address(states.of(variable)))));
      }
      stage.flush();
    } else {
      stage.flush();
      Loop loop =
          Loop.over(
              0,
              build.model().variables().stream()
                  .mapToInt(variable -> build.slots(variable.domain()))
                  .sum());
      Pass pass = new Pass(loop);
      body.accept(
          new Slot(pass, Subscript.of(loop), states -> states.all().at(Subscript.of(loop))));
      stage.routine().add(pass);
    }
  }

  /** Reads a number that depends on the variable that a slot belongs to. */
  static Function<Slot, Value> byVariable(Build build, ToDoubleFunction<Variable> number) {
    List<Variable> variables = build.model().variables();
    Buffer table =
        build
            .constants()
            .table(
                List.of(),
                point ->
                    variables.stream()
                        .flatMapToDouble(
                            variable ->
                                DoubleStream.generate(() -> number.applyAsDouble(variable))
                                    .limit(build.slots(variable.domain())))
                        .toArray(),
                variables.stream().mapToInt(variable -> build.slots(variable.domain())).sum());
    return slot -> slot.pass().load(table.at(slot.position()));
  }

  /** Sees what this pass has set. */
  Value get(States states) {
    return pass.latest(address.apply(states));
  }

  Value get(Buffer single) {
    return pass.latest(single.at());
  }

  void set(States states, Value value) {
    pass.store(address.apply(states), value);
  }
}
