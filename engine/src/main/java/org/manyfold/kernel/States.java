package org.manyfold.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.model.Variable;

/** One field for each variable of a model. */
final class States {
  private final Map<String, Field> fields = new HashMap<>();

  private final Buffer all;

  States(Build build, String label) {
    this(build, label, 1);
  }

  /** With a label for the listing, in which %s stands for the name of a state. */
  States(Build build, String label, int copies) {
    List<Buffer> buffers = new ArrayList<>();
    for (Variable variable : build.model().variables()) {
      Field field = build.field(variable.domain(), copies);
      fields.put(variable.name(), field);
      buffers.add(field.buffer());
      build.layout().label(field.buffer(), label.replace("%s", variable.name()));
    }
    all = build.layout().joined(buffers);
  }

  private States(States others, UnaryOperator<Field> view) {
    others.fields.forEach((name, field) -> fields.put(name, view.apply(field)));
    all = others.all;
  }

  /** The memory of all fields as one row. */
  Buffer all() {
    return all;
  }

  Field of(Variable variable) {
    return named(variable.name());
  }

  Field named(String name) {
    return requireNonNull(fields.get(name), name);
  }

  /** Where a step writes: the other copy, if there are two. */
  States next() {
    return new States(
        this, field -> field.copy().equals(Field.NOW) ? field.copy(Field.NEXT) : field);
  }

  /** Inputs with these states, at a time. */
  Inputs at(Function<Site, Value> time) {
    return new Inputs(this::named, Inputs.NONE.others())
        .with(Op.TIME, (site, leaf) -> time.apply(site));
  }
}
