package org.manyfold.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Address;
import org.manyfold.lanes.Buffer;
import org.manyfold.lanes.Loop;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Subscript;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Site;
import org.manyfold.model.Source;
import org.manyfold.random.LaneGenerator;
import org.manyfold.random.Variates;

/** Fills a buffer with the variates of one source of randomness. They come in pairs. */
final class Draws {
  private final Build build;
  private final Source source;
  private final LaneGenerator generator;

  /** Whether a pair serves two neighbours in a row, rather than two steps of one element. */
  private final boolean alongRows;

  private final List<Expr> outer;
  private final int pairs;
  private final Buffer variates;

  Draws(Build build, Source source) {
    this.build = build;
    this.source = source;
    generator = new LaneGenerator(build.layout());
    List<Expr> domain = source.domain();
    alongRows = !build.isUnrolled() && !domain.isEmpty();
    outer = alongRows ? domain.subList(0, domain.size() - 1) : domain;
    pairs = alongRows ? (build.extent(domain.get(domain.size() - 1)) + 1) / 2 : 1;
    variates =
        build
            .layout()
            .reals(
                IntStream.concat(outer.stream().mapToInt(build::extent), IntStream.of(2 * pairs))
                    .toArray());
  }

  Source source() {
    return source;
  }

  LaneGenerator generator() {
    return generator;
  }

  boolean lastsTwoSteps() {
    return !alongRows;
  }

  void addTo(Routine routine) {
    Buffer bits = build.layout().bits(pairs, 2);
    List<Pass> passes = new ArrayList<>();
    // Three short loops rather than one long one, so that the processor overlaps more iterations.
    passes.add(
        pass(
            (pass, pair) -> {
              pass.store(bits.at(pair, Subscript.at(0)), generator.next(pass));
              pass.store(bits.at(pair, Subscript.at(1)), generator.next(pass));
            }));
    if (source.kind() == Source.Kind.UNIFORM) {
      passes.add(
          pass(
              (pass, pair) -> {
                for (int half = 0; half < 2; half++) {
                  pass.store(
                      element(pass, pair, half),
                      Variates.uniform(pass.load(bits.at(pair, Subscript.at(half)))));
                }
              }));
    } else {
      passes.add(
          pass(
              (pass, pair) ->
                  pass.store(
                      element(pass, pair, 0),
                      Variates.radius(pass.load(bits.at(pair, Subscript.at(0)))))));
      passes.add(
          pass(
              (pass, pair) -> {
                List<Value> normals =
                    Variates.normals(
                        pass.load(element(pass, pair, 0)),
                        pass.load(bits.at(pair, Subscript.at(1))));
                pass.store(element(pass, pair, 0), normals.get(0));
                pass.store(element(pass, pair, 1), normals.get(1));
              }));
    }
    routine.addRowByRow(passes);
  }

  private Pass pass(BiConsumer<Pass, Subscript> body) {
    List<Loop> loops = new ArrayList<>(build.loops(outer));
    Loop row = Loop.over(outer.size(), pairs);
    if (alongRows || !outer.isEmpty()) {
      loops.add(row);
    }
    Pass pass = new Pass(loops);
    body.accept(pass, alongRows ? Subscript.of(row) : Subscript.at(0));
    return pass;
  }

  private Address element(Pass pass, Subscript pair, int half) {
    Stream<Subscript> row = pass.loops().stream().limit(outer.size()).map(Subscript::of);
    return variates.at(Stream.concat(row, Stream.of(pair.times(2).plus(half))).toList());
  }

  /**
   * A variate.
   *
   * @param half which of two steps it is for, if a pair lasts two
   */
  Value value(Site site, List<Expr> subscripts, Subscript half) {
    List<Subscript> position = new ArrayList<>(site.subscripts(subscripts));
    if (!alongRows) {
      position.add(half);
    }
    return site.pass().load(variates.at(position));
  }
}
