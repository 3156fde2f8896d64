package org.manyfold.read;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Entry;
import org.manyfold.input.InputException;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.Place;
import org.manyfold.input.Problems;
import org.manyfold.input.Section;
import org.manyfold.model.Correlations;
import org.manyfold.model.Model;
import org.manyfold.model.NoiseRule;
import org.manyfold.model.Scheme;
import org.manyfold.model.Source;
import org.manyfold.scheme.Schemes;
import org.manyfold.study.Requirements;
import org.manyfold.study.Variant;
import org.manyfold.transform.PassContext;

/** Reads the model in the order in which its parts depend on one another. */
final class ModelReader {
  static final String[] KEYS = {
    "parameters",
    "equations",
    "initial",
    "noise",
    "calculus",
    "let",
    "correlate",
    "bounds",
    "positive",
    "indices",
    "space"
  };

  private final Reading reading;
  private final Section root;
  private final Section model;
  private final EquationReader equations;
  private Optional<Method> method = Optional.empty();
  private Optional<Correlations> correlations = Optional.empty();

  ModelReader(Reading reading, Section root, Section model) {
    this.reading = reading;
    this.root = root;
    this.model = model;
    equations = new EquationReader(reading, model);
  }

  /** Everything up to what depends on the measures. */
  void read() {
    Problems problems = reading.problems;
    reading.incomplete |=
        Stream.of("parameters", "noise", "let", "indices", "space", "equations")
            .anyMatch(model::isMisspelt);
    reading.each(model, "indices", this::defineIndex);
    reading.each(model, "noise", entry -> NoiseReader.define(reading, entry));
    reading.each(model, "let", this::defineLet);
    problems.check(equations::defineStates);
    Optional<List<Entry>> fixed =
        problems.attempt(
            () ->
                model
                    .get("space")
                    .map(entry -> SpaceReader.read(reading, entry))
                    .orElse(List.of()));
    reading.incomplete |= fixed.isEmpty() || reading.names.all(EquationReader.KIND).isEmpty();
    Optional<Section> section =
        problems.attempt(
            () ->
                reading.section(
                    root.get("method").orElse(Entry.of("", Place.of(""))),
                    "scheme",
                    "tolerance",
                    "absolute",
                    "diffusion"));
    Optional<Scheme> requested =
        section.flatMap(s -> problems.attempt(() -> Method.requested(s, equations.isMap())));
    problems.check(
        () ->
            reading.setTiming(
                Times.read(
                    reading,
                    root.need("time", "{end: 100, step: 0.01}"),
                    requested.orElse(Schemes.DOPRI5))));
    if (reading.variant != Variant.WRITTEN) {
      // Coloured noise is drawn on the steps, and has to stay on the same paths.
      boolean adaptive = requested.orElseThrow().isAdaptive() && model.entries("noise").isEmpty();
      reading.setTiming(
          Times.refined(
              reading.timing(),
              reading.variant,
              Method.isImplicit(section.orElseThrow()),
              adaptive));
    }
    equations.readDeclarations(fixed.orElse(List.of()));
    reading.names.resolveAll();
    problems.check(equations::readVariables);
    correlations =
        problems.attempt(() -> NoiseReader.correlations(reading, model.get("correlate")));
    if (requested.isPresent() && !reading.variables.isEmpty()) {
      method =
          problems.attempt(
              () -> Method.read(reading, model, section.orElseThrow(), requested.get()));
    }
  }

  private void defineIndex(Entry entry) {
    String name = Names.plain(entry.key());
    reading.names.define(
        name,
        "index",
        entry.key().place(),
        () -> {
          Expr size = reading.constant(entry);
          reading.requirements.addBasic(
              entry.place(),
              List.of(size),
              Requirements.test(
                  size,
                  Requirements.wholeUpTo(Limits.INDEX_SIZE),
                  "the range of " + name,
                  "Give a whole number from 1 to " + Numbers.count(Limits.INDEX_SIZE) + "."));
          return Names.Meaning.of(Expr.named(Op.INDEX, name, List.of(size)));
        });
  }

  private void defineLet(Entry entry) {
    Head head = Head.of(entry);
    reading.names.define(
        head.name(),
        "let",
        entry.key().place(),
        () -> {
          List<Expr> indices = head.indices(reading);
          return new Names.Meaning(indices, reading.expression(entry, Context.LET, indices));
        });
  }

  /** The model as written, with all that its passes need. It has to wait for the measures. */
  PassContext finish() {
    Method chosen = method.orElseThrow(InputException::consequence);
    Model written =
        new Model(
            List.copyOf(reading.variables),
            reading.sources.stream().sorted(Comparator.comparing(Source::name)).toList(),
            correlations.orElseThrow(InputException::consequence),
            reading.space,
            reading.timing(),
            chosen.scheme(),
            chosen.tolerance(),
            chosen.calculus(),
            NoiseRule.USUAL,
            reading.numerics,
            equations.account());
    return new PassContext(
        written,
        reading.requirements,
        chosen.place(),
        chosen.implicit(),
        reading.needsTangent,
        reading.variant.isFiner());
  }
}
