package org.manyfold.kernel;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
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
import org.manyfold.model.Numerics;
import org.manyfold.model.Source;
import org.manyfold.random.Distributions;
import org.manyfold.random.LaneGenerator;
import org.manyfold.random.Variates;

/** The draws of {@link Numerics#RELEASE_0_1}, which come in pairs. Their bits must never change. */
final class PairedDraws implements Draws {
  private final Build build;
  private final Source source;
  private final LaneGenerator generator;

  /** Whether a pair serves two neighbours in a row, rather than two draws of one element. */
  private final boolean alongRows;

  /** Over the pairs. The last runs along a row, and has a single round if pairs do not. */
  private final List<Loop> loops = new ArrayList<>();

  private final Buffer variates;

  PairedDraws(Build build, Source source) {
    this.build = build;
    this.source = source;
    generator = new LaneGenerator(build.layout(), false);
    alongRows = !build.isUnrolled() && !source.domain().isEmpty();
    loops.addAll(build.loops(source.domain()));
    int pairs = alongRows ? (loops.remove(loops.size() - 1).count() + 1) / 2 : 1;
    variates =
        build
            .layout()
            .reals(
                IntStream.concat(loops.stream().mapToInt(Loop::count), IntStream.of(2 * pairs))
                    .toArray());
    loops.add(Loop.over(loops.size(), pairs));
  }

  @Override
  public Source source() {
    return source;
  }

  @Override
  public LaneGenerator generator() {
    return generator;
  }

  @Override
  public void addTo(Routine routine, boolean second) {
    if (second && !alongRows) {
      Pass pass = new Pass(loops);
      pass.store(element(0), pass.load(element(1)));
      routine.add(pass);
      return;
    }
    Loop row = loops.get(loops.size() - 1);
    Buffer words = build.layout().bits(row.count(), 2);
    IntFunction<Address> word = half -> words.at(Subscript.of(row), Subscript.at(half));
    Pass drawing = new Pass(loops);
    drawing.store(word.apply(0), generator.next(drawing));
    drawing.store(word.apply(1), generator.next(drawing));
    Pass shaping = new Pass(loops);
    Value first = shaping.load(word.apply(0));
    Value other = shaping.load(word.apply(1));
    List<Value> pair =
        source.distribution().equals(Distributions.UNIFORM)
            ? List.of(Variates.uniform(first), Variates.uniform(other))
            : Variates.boxMuller(first, other);
    shaping.store(element(0), pair.get(0));
    shaping.store(element(1), pair.get(1));
    routine.addRowByRow(List.of(drawing, shaping));
  }

  private Address element(int half) {
    List<Subscript> position =
        loops.stream().map(Subscript::of).collect(toCollection(ArrayList::new));
    position.add(position.remove(position.size() - 1).times(2).plus(half));
    return variates.at(position);
  }

  @Override
  public Value value(Site site, Expr reference) {
    List<Subscript> position = new ArrayList<>(site.subscripts(reference.args()));
    if (!alongRows) {
      position.add(Subscript.at(0));
    }
    return site.pass().load(variates.at(position));
  }
}
