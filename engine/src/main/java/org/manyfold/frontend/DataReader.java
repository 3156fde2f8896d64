package org.manyfold.frontend;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.manyfold.expr.DataSeries;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Rewriter;
import org.manyfold.input.Numbers;
import org.manyfold.input.Words;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.study.Caveat;
import org.manyfold.study.Warning;

/** Reads {@code model.data}: tables that are called like functions. */
final class DataReader {
  static final String KIND = "data";

  private DataReader() {}

  static void define(ReadContext context, YamlNode entry) {
    String name = SymbolTable.plain(entry.key());
    context.names.define(
        name,
        KIND,
        entry.key().location(),
        () ->
            SymbolTable.Expansion.of(
                read(context, name, entry).at(Expr.TIME, DataSeries.Part.VALUE)));
  }

  private static DataSeries read(ReadContext context, String name, YamlNode entry) {
    if (!entry.isMapping()) {
      throw entry.error("data come from a file. Write " + name + ": {file: " + name + ".csv}.");
    }
    YamlSection section = context.section(entry, "file", "column", "between", "outside", "period");
    DataFile file = context.dataFile(section.need("file", name + ".csv"), DataFile.Shape.SERIES);
    List<Integer> columns = file.columns();
    if (columns.size() < 2 || file.rows() < 2) {
      throw file.place(0, 0)
          .error(
              "a series needs two columns, the argument and the value, and two rows or more. Check"
                  + " the separator; a plain list of numbers goes under model.parameters.");
    }
    int column = section.get("column").map(file::column).orElse(columns.get(1));
    if (columns.size() > 2 && !section.has("column")) {
      throw section.error(
          "the file has "
              + columns.size()
              + " columns. Say which holds the values, as in column: "
              + (file.name(column).isEmpty() ? "2" : Words.printable(file.name(column))));
    }
    double[] knots = arguments(file, columns.get(0));
    double[] values = file.numbers(column);
    DataSeries.Between between =
        section
            .get("between")
            .map(word -> word.keyword(List.of(DataSeries.Between.values())))
            .orElse(DataSeries.Between.LINEAR);
    DataSeries.Outside outside =
        section
            .get("outside")
            .map(word -> word.keyword(List.of(DataSeries.Outside.HOLD, DataSeries.Outside.REPEAT)))
            .orElse(DataSeries.Outside.UNDEFINED);
    int last = knots.length - 1;
    double span = Numbers.decimalSum(knots[last], -knots[0]);
    double period = section.get("period").map(context::number).orElse(span);
    if (section.has("period") && (outside != DataSeries.Outside.REPEAT || period < span)) {
      throw section
          .need("period", "")
          .error(
              "a period goes with outside: repeat, and has to cover the rows. Make it "
                  + Numbers.exact(span)
                  + " or more.");
    }
    if (period > span) {
      knots =
          DoubleStream.concat(
                  Arrays.stream(knots), DoubleStream.of(Numbers.decimalSum(knots[0], period)))
              .toArray();
      values = DoubleStream.concat(Arrays.stream(values), DoubleStream.of(values[0])).toArray();
    } else if (outside == DataSeries.Outside.REPEAT
        && !section.has("period")
        && Math.abs(values[last] - values[0])
            > 1e-9 * Arrays.stream(values).map(Math::abs).max().orElse(0)) {
      context.caveats.add(
          new Caveat(
              Warning.Kind.DATA,
              name,
              List.of(),
              false,
              point ->
                  name
                      + " repeats from its first row to its last, with the period "
                      + Numbers.exact(span)
                      + ", but those two rows differ. If the last row belongs to the cycle, as"
                      + " December does to a year, give the period."));
    }
    DataSeries series = new DataSeries(name, knots, values, between, outside);
    context.dataLines.add(name + ": " + series.describe());
    return series;
  }

  private static double[] arguments(DataFile file, int column) {
    double[] knots = file.numbers(column);
    for (int row = 1; row < knots.length; row++) {
      if (knots[row] <= knots[row - 1]) {
        throw file.place(row, column)
            .error(
                knots[row] == knots[row - 1]
                    ? Numbers.exact(knots[row])
                        + " stands in the row before too. Keep one row for each; for steps, use"
                        + " between: constant."
                    : Numbers.exact(knots[row])
                        + " follows "
                        + Numbers.exact(knots[row - 1])
                        + ". Sort the rows by the first column.");
      }
    }
    return knots;
  }

  static Expr call(FunctionCall call) {
    DataSeries series = call.context.names.use(call.name()).body().series();
    Expr argument = call.takes("argument").value("argument");
    boolean known = argument.free().isEmpty() && Rewriter.atTime(argument, Expr.ZERO).isConstant();
    // In a branch it may be asked only where it exists. Whatever this misses ends the run.
    if (series.isBounded() && known && !call.resolver.isInBranch()) {
      requireWithin(call, series, argument, Expr.ZERO);
      if (!argument.isConstant() && call.resolver.position.lastsThroughRun()) {
        requireWithin(call, series, argument, call.context.timing().end());
      }
    }
    return series.at(argument, DataSeries.Part.VALUE);
  }

  private static void requireWithin(
      FunctionCall call, DataSeries series, Expr argument, Expr time) {
    Expr then = Rewriter.atTime(argument, time);
    call.context.requirements.add(
        call.location(),
        List.of(then),
        point ->
            !Double.isNaN(series.evaluate(point.value(then), DataSeries.Part.VALUE))
                ? null
                : series.name()
                    + " is needed at "
                    + Numbers.rounded(point.value(then), 14)
                    + ", but its rows go from "
                    + Numbers.exact(series.first())
                    + " to "
                    + Numbers.exact(series.last())
                    + ". Extend the file, change time.start or time.end, or add outside: hold or"
                    + " outside: repeat.");
  }
}
