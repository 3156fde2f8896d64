package org.manyfold.tables;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.expr.Parser;
import org.manyfold.expr.SyntaxTree;
import org.manyfold.expr.TimeReduction;
import org.manyfold.input.DeepStack;
import org.manyfold.input.Diagnostics;
import org.manyfold.input.Words;
import org.manyfold.input.YamlReader;
import org.manyfold.study.Quantity;
import org.manyfold.study.Study;
import org.manyfold.study.StudySource;

/** Points from a measure that waits for something to the survival record of its condition. */
final class SurvivalAdvice {
  private SurvivalAdvice() {}

  /** A sentence for each such measure, by its name. */
  static Map<String, String> byMeasure(Study study) {
    Map<String, String> advice = new HashMap<>();
    Map<Expr, String> conditions = new HashMap<>();
    List<Quantity> waiting =
        study.analysis().measures().stream().filter(each -> !waits(each).isEmpty()).toList();
    if (waiting.isEmpty()) {
      return advice;
    }
    Map<String, SyntaxTree> written = DeepStack.call(() -> written(study.source()));
    for (Quantity measure : waiting) {
      if (waits(measure).size() == 1) {
        Stream.ofNullable(written.get(measure.name()))
            .flatMap(SurvivalAdvice::conditions)
            .forEach(condition -> conditions.putIfAbsent(waits(measure).get(0), condition));
      }
    }
    for (Quantity measure : waiting) {
      Expr wait = waits(measure).get(0);
      advice.put(
          measure.name(),
          study.analysis().records().stream()
              .filter(record -> record.expr().equals(wait))
              .map(record -> "The survival record " + record.name() + " counts them.")
              .findFirst()
              .orElse(
                  "A survival curve counts them; in a new folder, run with record: {waiting:"
                      + " {survival: \""
                      + conditions.getOrDefault(wait, "CONDITION")
                      + "\"}}"));
    }
    return advice;
  }

  private static List<Expr> waits(Quantity measure) {
    return measure.expr().find(Op.TIME_REDUCTION).stream()
        .filter(node -> TimeReduction.of(node) == TimeReduction.FIRST_TIME)
        .toList();
  }

  /** The measures in the user's own words, which the resolved expressions have lost. */
  private static Map<String, SyntaxTree> written(StudySource source) {
    Map<String, SyntaxTree> written = new HashMap<>();
    YamlReader.read(source.file(), source.text(), new Diagnostics()).entries().stream()
        .filter(section -> Words.fold(section.key().text()).equals("measure"))
        .flatMap(section -> section.entries().stream())
        .forEach(
            entry -> written.put(entry.key().text(), Parser.parse(entry.text(), entry::place)));

    return written;
  }

  private static Stream<String> conditions(SyntaxTree node) {
    if (node.kind() == SyntaxTree.Kind.CALL && node.text().equals("first_time")) {
      SyntaxTree argument = node.part(0);
      return Stream.of(
          (argument.kind() == SyntaxTree.Kind.KEYWORD ? argument.part(0) : argument).canonical());
    }
    return node.parts().stream().flatMap(SurvivalAdvice::conditions);
  }
}
