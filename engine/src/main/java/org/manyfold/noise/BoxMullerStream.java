package org.manyfold.noise;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.manyfold.expr.Expr;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.model.Numerics;
import org.manyfold.model.RandomSource;
import org.manyfold.random.Distributions;
import org.manyfold.random.LaneGenerator;
import org.manyfold.random.Variates;
import org.manyfold.simd.Address;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Loop;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Subscript;
import org.manyfold.simd.Value;

/** The draws of {@link Numerics#RELEASE_0_1}, which come in pairs. Their bits must never change. */
final class BoxMullerStream implements VariateStream {
  private final CodegenContext context;
  private final RandomSource source;
  private final LaneGenerator generator;

  /** Whether a pair serves two neighbours in a row, rather than two draws of one element. */
  private final boolean alongRows;

  /** Over the pairs. The last runs along a row, and has a single round if pairs do not. */
  private final List<Loop> loops = new ArrayList<>();

  private final Buffer variates;

  BoxMullerStream(CodegenContext context, RandomSource source) {
    this.context = context;
    this.source = source;
    generator = new LaneGenerator(context.layout(), false);
    alongRows = !context.isUnrolled() && !source.domain().isEmpty();
    loops.addAll(context.loops(source.domain()));
    int pairs = alongRows ? (loops.remove(loops.size() - 1).count() + 1) / 2 : 1;
    variates =
        context
            .layout()
            .reals(
                IntStream.concat(loops.stream().mapToInt(Loop::count), IntStream.of(2 * pairs))
                    .toArray());
    loops.add(Loop.over(loops.size(), pairs));
  }

  @Override
  public RandomSource source() {
    return source;
  }

  @Override
  public LaneGenerator generator() {
    return generator;
  }

  @Override
  public void addTo(Routine routine, boolean second) {
    if (second && !alongRows) {
      LoopNest nest = new LoopNest(loops);
      nest.store(element(0), nest.load(element(1)));
      routine.add(nest);
      return;
    }
    Loop row = loops.get(loops.size() - 1);
    Buffer words = context.layout().bits(row.count(), 2);
    IntFunction<Address> word = half -> words.at(Subscript.of(row), Subscript.at(half));
    LoopNest drawing = new LoopNest(loops);
    drawing.store(word.apply(0), generator.next(drawing));
    drawing.store(word.apply(1), generator.next(drawing));
    LoopNest shaping = new LoopNest(loops);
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
  public Value value(ElementEmitter at, Expr reference) {
    List<Subscript> position = new ArrayList<>(at.subscripts(reference.args()));
    if (!alongRows) {
      position.add(Subscript.at(0));
    }
    return at.nest().load(variates.at(position));
  }
}
