package org.manyfold.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.Entry;
import org.manyfold.input.Section;
import org.manyfold.input.Words;
import org.manyfold.model.Correlations;
import org.manyfold.model.Source;
import org.manyfold.model.Source.Kind;
import org.manyfold.study.Requirements;

/** Reads {@code model.noise} and {@code model.correlate}. */
final class NoiseReader {
  static final String KIND = "noise";

  private NoiseReader() {}

  static void define(Reading reading, Entry entry) {
    Head head = Head.of(entry);
    reading.names.define(
        head.name(),
        KIND,
        entry.key().place(),
        () -> {
          List<Expr> indices = head.indices(reading);
          Source source = source(reading, head.name(), indices, entry);
          reading.sources.add(source);
          return new Names.Meaning(indices, source.reference());
        });
  }

  private static Source source(Reading reading, String name, List<Expr> indices, Entry entry) {
    List<Expr> everywhere =
        Stream.concat(indices.stream(), reading.space.variables().stream()).toList();
    if (entry.isText()) {
      if (entry.keyword("white", "ou").equals("ou")) {
        throw entry.error(
            "an ou noise needs its size and its memory. Write {type: ou, sd: 0.1, tau: 1}.");
      }
      return Source.white(name, everywhere);
    }
    Section section = reading.section(entry, "type", "space", "sd", "tau");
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
      return Source.white(name, domain);
    }
    Entry sdEntry = section.need("sd", "0.1");
    Entry tauEntry = section.need("tau", "1");
    Expr sd = reading.constant(sdEntry);
    Expr tau = reading.constant(tauEntry);
    reading.requirements.add(
        sdEntry, sd, value -> value >= 0 && Double.isFinite(value), "Make it 0 or more.");
    reading.requirements.add(
        tauEntry,
        tau,
        Requirements::isPositive,
        "Give a positive correlation time; noise without memory is white.");
    return Source.coloured(name, domain, sd, tau);
  }

  static Correlations correlations(Reading reading, Optional<Entry> list) {
    Map<Set<String>, Expr> pairs = new LinkedHashMap<>();
    Correlations correlations = new Correlations(pairs);
    if (list.isEmpty()) {
      return correlations;
    }
    Set<String> involved = new TreeSet<>();
    for (Entry triple : list.get().items()) {
      if (!triple.isList() || triple.items().size() != 3) {
        throw triple.error(
            "each correlation is a list of two noises and a number. Write correlate: [[xi1, xi2,"
                + " 0.2]].");
      }
      Source a = noise(reading, triple.items().get(0));
      Source b = noise(reading, triple.items().get(1));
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
      pairs.put(Set.of(a.name(), b.name()), reading.constant(triple.items().get(2)));
      involved.addAll(List.of(a.name(), b.name()));
    }
    reading.requirements.add(
        list.get().place(),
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

  private static List<Expr> shape(Source source) {
    return source.domain().stream()
        .map(variable -> variable.op() == Op.INDEX ? variable.arg(0) : variable)
        .toList();
  }

  private static Source noise(Reading reading, Entry entry) {
    String name = Names.plain(entry);
    if (!reading.names.is(name, KIND)) {
      throw entry.error(
          Words.quote(name)
              + " is not a noise. "
              + Words.suggest(name, reading.names.all(KIND))
              + " Noises are declared under model.noise.");
    }
    reading.names.meaning(name);
    return reading.sources.stream()
        .filter(source -> source.name().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
