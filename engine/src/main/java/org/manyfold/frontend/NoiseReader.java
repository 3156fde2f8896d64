package org.manyfold.frontend;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.model.Correlations;
import org.manyfold.model.RandomSource;
import org.manyfold.model.RandomSource.Kind;
import org.manyfold.study.Requirements;

/** Reads {@code model.noise} and {@code model.correlate}. */
final class NoiseReader {
  static final String KIND = "noise";

  private NoiseReader() {}

  static void define(ReadContext context, YamlNode entry) {
    LeftHandSide left = LeftHandSide.of(entry);
    context.names.define(
        left.name(),
        KIND,
        entry.key().location(),
        () -> {
          List<Expr> indices = left.indices(context);
          RandomSource source = source(context, left.name(), indices, entry);
          context.sources.add(source);
          return new SymbolTable.Expansion(indices, source.reference());
        });
  }

  private static RandomSource source(
      ReadContext context, String name, List<Expr> indices, YamlNode entry) {
    List<Expr> everywhere =
        Stream.concat(indices.stream(), context.space.variables().stream()).toList();
    if (entry.isText()) {
      if (entry.keyword("white", "ou").equals("ou")) {
        throw entry.error(
            "an ou noise needs its size and its memory. Write {type: ou, sd: 0.1, tau: 1}.");
      }
      return RandomSource.white(name, everywhere);
    }
    YamlSection section = context.section(entry, "type", "space", "sd", "tau");
    boolean uniform =
        section
            .get("space")
            .map(space -> space.keyword("local", "uniform").equals("uniform"))
            .orElse(false);
    List<Expr> domain = uniform ? indices : everywhere;
    if (section.need("type", "white").keyword(List.of(Kind.WHITE, Kind.OU)) == Kind.WHITE) {
      if (section.has("sd") || section.has("tau")) {
        throw section.error(
            "white noise has no sd or tau. Multiply it by its amplitude in the equation, or use"
                + " type: ou.");
      }
      return RandomSource.white(name, domain);
    }
    YamlNode sdEntry = section.need("sd", "0.1");
    YamlNode tauEntry = section.need("tau", "1");
    Expr sd = context.constant(sdEntry);
    Expr tau = context.constant(tauEntry);
    context.requirements.add(
        sdEntry, sd, value -> value >= 0 && Double.isFinite(value), "Make it 0 or more.");
    context.requirements.add(
        tauEntry,
        tau,
        Requirements::isPositive,
        "Give a positive correlation time; noise without memory is white.");
    return RandomSource.coloured(name, domain, sd, tau);
  }

  static Correlations correlations(ReadContext context, Optional<YamlNode> list) {
    Map<Set<String>, Expr> pairs = new LinkedHashMap<>();
    Correlations correlations = new Correlations(pairs);
    if (list.isEmpty()) {
      return correlations;
    }
    Set<String> involved = new TreeSet<>();
    for (YamlNode triple : list.get().items()) {
      if (!triple.isList() || triple.items().size() != 3) {
        throw triple.error(
            "each correlation is a list of two noises and a number. Write correlate: [[xi1, xi2,"
                + " 0.2]].");
      }
      RandomSource a = noise(context, triple.items().get(0));
      RandomSource b = noise(context, triple.items().get(1));
      if (a.equals(b) || pairs.containsKey(Set.of(a.name(), b.name()))) {
        throw triple.error(
            "the correlation of "
                + a.name()
                + " and "
                + b.name()
                + " is settled already. List each pair of different noises once.");
      }
      if (!shape(a).equals(shape(b))) {
        throw triple.error(
            a.name()
                + " and "
                + b.name()
                + " differ in their indices or in space, so they cannot be paired. Give both the"
                + " same shape.");
      }
      pairs.put(Set.of(a.name(), b.name()), context.constant(triple.items().get(2)));
      involved.addAll(List.of(a.name(), b.name()));
    }
    context.requirements.add(
        list.get().location(),
        List.copyOf(pairs.values()),
        point -> {
          double[][] matrix =
              involved.stream()
                  .map(
                      a ->
                          involved.stream()
                              .mapToDouble(b -> point.value(correlations.between(a, b)))
                              .toArray())
                  .toArray(double[][]::new);
          return Correlations.factor(matrix).isPresent()
              ? null
              : "no noises can have these correlations, as their matrix is not positive"
                  + " semi-definite. Keep each between -1 and 1, and weaken those that contradict"
                  + " each other; pairs that are not listed count as 0.";
        });
    return correlations;
  }

  private static List<Expr> shape(RandomSource source) {
    return source.domain().stream()
        .map(variable -> variable.op() == Op.INDEX ? variable.arg(0) : variable)
        .toList();
  }

  private static RandomSource noise(ReadContext context, YamlNode entry) {
    String name = SymbolTable.plain(entry);
    if (!context.names.is(name, KIND)) {
      throw entry.error(
          Words.quote(name)
              + " is not a noise. "
              + Words.suggest(name, context.names.all(KIND))
              + " Noises are declared under model.noise.");
    }
    context.names.expand(name);
    return context.sources.stream()
        .filter(source -> source.name().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
