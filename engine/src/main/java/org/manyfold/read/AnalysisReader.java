package org.manyfold.read;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.Entry;
import org.manyfold.input.Limits;
import org.manyfold.input.Place;
import org.manyfold.input.Section;
import org.manyfold.input.Words;
import org.manyfold.study.Analysis;
import org.manyfold.study.Outcome;
import org.manyfold.study.Quantity;
import org.manyfold.study.Recording;
import org.manyfold.study.StudySource;
import org.manyfold.study.Variant;

/** Reads measures, outcomes and derived quantities. */
final class AnalysisReader {
  private AnalysisReader() {}

  static Analysis read(Reading reading, Section root) {
    reading.incomplete |= root.isMisspelt("measure");
    reading.each(
        root,
        "measure",
        entry -> define(reading, reading.measures, "measure", entry, Context.MEASURE));
    List<Outcome> outcomes = new ArrayList<>();
    reading.each(root, "outcomes", entry -> outcomes.add(outcome(reading, entry)));
    List<Recording> records = new ArrayList<>();
    reading.each(root, "record", entry -> records.add(RecordReader.read(reading, entry)));
    return new Analysis(
        quantities(reading, reading.measures), outcomes, derived(reading, root), records);
  }

  /** The analysis of a Java simulation, which names its own measures and outcomes. */
  static Analysis readExternal(Reading reading, Section root, StudySource.External external) {
    Place place = Place.of(external.className());
    for (String name : external.measures()) {
      reading.measures.define(
          Names.plain(Entry.of(name, place)), "measure", place, () -> Names.Meaning.of(Expr.NULL));
    }
    List<Outcome> outcomes =
        external.outcomes().stream()
            .map(name -> new Outcome(declare(reading, Entry.of(name, place)), Expr.ZERO, Expr.ZERO))
            .toList();
    return new Analysis(
        quantities(reading, reading.measures), outcomes, derived(reading, root), List.of());
  }

  private static List<Quantity> derived(Reading reading, Section root) {
    reading.each(
        root,
        "derive",
        entry -> define(reading, reading.derived, "derived quantity", entry, Context.DERIVED));
    return quantities(reading, reading.derived);
  }

  private static void define(
      Reading reading, Names names, String kind, Entry entry, Context context) {
    names.define(
        Names.plain(entry.key()),
        kind,
        entry.key().place(),
        () -> Names.Meaning.of(reading.expression(entry, context)));
  }

  private static List<Quantity> quantities(Reading reading, Names names) {
    List<Quantity> quantities = new ArrayList<>();
    names
        .all()
        .forEach(
            name ->
                reading.problems.check(
                    () -> quantities.add(new Quantity(name, names.meaning(name).body()))));
    return quantities;
  }

  private static String declare(Reading reading, Entry key) {
    String name = Names.plain(key);
    if (Outcome.BUILT_IN.contains(name) || reading.outcomes.contains(name)) {
      throw key.error(
          "there is an outcome "
              + Words.quote(name)
              + " already; undecided, diverged and failed always exist. Choose another name.");
    }
    if (reading.outcomes.size() >= Limits.OUTCOMES) {
      throw key.error(
          "there are more than "
              + Limits.OUTCOMES
              + " outcomes. Use a measure that numbers the cases.");
    }
    reading.outcomes.add(name);
    return name;
  }

  private static Outcome outcome(Reading reading, Entry entry) {
    String name = declare(reading, entry.key());
    if (entry.isText()) {
      return new Outcome(name, Expr.ZERO, endCondition(reading, entry));
    }
    Section section = reading.section(entry, "stop", "end");
    if (entry.entries().isEmpty()) {
      throw section.error("this outcome has no condition. Give stop, end or both.");
    }
    if (reading.variant == Variant.NO_STOP && section.has("end")) {
      return new Outcome(name, Expr.ZERO, endCondition(reading, section.need("end", "")));
    }
    return new Outcome(
        name,
        section
            .get("stop")
            .map(stop -> Call.single(reading.expression(stop, Context.SAMPLED), stop.place()))
            .orElse(Expr.ZERO),
        section.get("end").map(end -> endCondition(reading, end)).orElse(Expr.ZERO));
  }

  /** Whatever in it changes in time is taken at the last sample. */
  private static Expr endCondition(Reading reading, Entry entry) {
    Expr condition = Call.single(reading.expression(entry, Context.END), entry.place());
    Expr atEnd =
        Rewriter.rewrite(
            condition,
            node -> {
              if (node.op() == Op.WATCH || node.isConstant()) {
                return node;
              }
              return node.contains(Op.WATCH)
                  ? null
                  : Watches.last(Call.single(node, entry.place()));
            });
    if (atEnd.containsAny(Op.SPATIAL)) {
      throw entry.error("a measure stands inside a spatial function here. Move it outside.");
    }
    return atEnd;
  }
}
