package org.manyfold.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.L64X128StarStar;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.MemoryLayout;
import org.manyfold.simd.Program;
import org.manyfold.simd.Routine;
import org.manyfold.simd.Value;
import org.manyfold.simulate.SimulationOptions;
import org.manyfold.study.Point;
import org.manyfold.study.Study;
import org.manyfold.study.Table;
import org.manyfold.testing.InMemoryRun;

/** Each statistical bound is 4.5 standard errors: about 1 false alarm in 5,000 for the class. */
@Tag("slow")
class StreamsTest {
  private static StreamFamily family(long seed, double a, String source) {
    return new StreamFamily(seed, new TreeMap<>(Map.of("a", a)), source);
  }

  /** Stores the next two numbers that come from a generator. */
  private interface Drawer {
    void store(LoopNest nest, LaneGenerator generator, Buffer pair);
  }

  /** For each lane, so many pairs. */
  private static double[][] draw(
      StreamFamily family, int width, boolean looksAhead, int pairs, Drawer drawer) {
    MemoryLayout layout = new MemoryLayout(width, 8 / width);
    LaneGenerator generator = new LaneGenerator(layout, looksAhead);
    Buffer out = layout.reals(2);
    Program program = new Program(layout);
    Routine routine = program.newRoutine("test");
    LoopNest nest = new LoopNest();
    drawer.store(nest, generator, out);
    routine.add(nest);
    Kernel kernel = program.compile();
    LaneGroup group = new LaneGroup(layout, layout.newShared());
    group.setLive(8);
    IntStream.range(0, 8).forEach(lane -> generator.seed(group, lane, family, lane));
    double[][] drawn = new double[8][2 * pairs];
    for (int n = 0; n < 2 * pairs; n++) {
      if (n % 2 == 0) {
        kernel.run(routine, group, 0);
      }
      for (int lane = 0; lane < 8; lane++) {
        drawn[lane][n] = group.get(out, n % 2, lane);
      }
    }
    return drawn;
  }

  private static double[][] normals(StreamFamily family, int pairs) {
    return draw(
        family,
        1,
        false,
        pairs,
        (nest, generator, pair) -> {
          Distributions.NORMAL.storeStandard(nest, pair.at(0), generator.next(nest));
          Distributions.NORMAL.storeStandard(nest, pair.at(1), generator.next(nest));
        });
  }

  @ParameterizedTest
  @CsvSource({"1,false", "2,false", "4,false", "8,false", "1,true", "8,true"})
  void lanesFollowTheLibraryBitForBit(int width, boolean looksAhead) {
    StreamFamily family = family(7, 0.5, "xi");
    // Halves of a word, as whole ones could be NaNs, whose bits a copy need not keep.
    double[][] drawn =
        draw(
            family,
            width,
            looksAhead,
            500,
            (nest, generator, pair) -> {
              Value word = generator.next(nest);
              nest.store(pair.at(0), word.shiftRight(32).asDouble());
              nest.store(pair.at(1), word.and(0xffffffffL).asDouble());
            });
    for (int lane = 0; lane < 8; lane++) {
      UniformRandomProvider library = family.open(lane);
      assertThat(library).isInstanceOf(L64X128StarStar.class);
      for (int n = 0; n < 1000; n += 2) {
        assertThat(
                Double.doubleToLongBits(drawn[lane][n]) << 32
                    | Double.doubleToLongBits(drawn[lane][n + 1]))
            .isEqualTo(library.nextLong());
      }
    }
  }

  @Test
  void normalsHaveTheRightMomentsAndTails() {
    double[] z =
        Stream.of(normals(family(1, 0, "xi"), 1_000_000)).flatMapToDouble(Arrays::stream).toArray();
    double[] moments = {1, 0, 1, 0, 3, 0, 15, 0, 105};
    for (int k = 1; k <= 4; k++) {
      int power = k;
      double mean =
          Arrays.stream(z)
              .map(
                  x -> power == 1 ? x : power == 2 ? x * x : power == 3 ? x * x * x : x * x * x * x)
              .average()
              .orElseThrow();
      assertThat(mean)
          .isCloseTo(
              moments[k],
              within(4.5 * Math.sqrt((moments[2 * k] - moments[k] * moments[k]) / z.length)));
    }
    for (double edge : new double[] {0.01, 0.5, 1, 2, 3, 3.5, 3.55, 4, 4.5}) {
      double share = new NormalDistribution().cumulativeProbability(-edge);
      for (int side : new int[] {-1, 1}) {
        double beyond = Arrays.stream(z).filter(x -> side * x > edge).count();
        assertThat(beyond)
            .isCloseTo(share * z.length, within(4.5 * Math.sqrt(z.length * share * (1 - share))));
      }
    }
  }

  /** The values themselves, so that a rare one that is left unmended cannot hide in a statistic. */
  @ParameterizedTest
  @CsvSource({"1,0", "4,0", "8,0", "1,1103", "4,1103", "8,1103"})
  void eachNormalOfARunComesFromOneWordOfItsLibraryStream(int width, int cells) {
    int steps = cells == 0 ? 2000 : 3;
    Study study =
        InMemoryRun.read(
            """
            model: {%s noise: {xi: white}, equations: {next(u): xi}, initial: {u: 0}}
            time: {end: %d}
            realizations: 53
            record: {all: {path: u, realizations: 53}}
            """
                .formatted(
                    cells == 0 ? "" : "space: {axes: {x: {length: " + cells + ", step: 1}}},",
                    steps));
    double[] drawn =
        InMemoryRun.run(study, SimulationOptions.ofWidth(width)).rows(Table.PATHS).stream()
            .filter(row -> row.real("time") > 0)
            .mapToDouble(row -> row.real("value"))
            .toArray();
    StreamFamily family = study.streams(new Point(), "xi");
    double[] expected =
        IntStream.range(0, 53)
            .mapToObj(family::open)
            .flatMapToLong(library -> library.longs((long) steps * Math.max(1, cells)))
            .mapToDouble(word -> NormalCurve.at((word >> 12) * 0x1p-52))
            .toArray();
    NormalRemainder.fixUp(expected, 0, expected.length, 1);
    assertThat(drawn).isEqualTo(expected);
  }

  @Test
  void streamsAndSuccessiveNormalsAreIndependent() {
    int pairs = 100_000;
    double[][] own = normals(family(1, 0, "xi"), pairs);
    double[] next = Arrays.copyOfRange(own[0], 1, 2 * pairs + 1);
    List<double[]> others =
        List.of(
            own[1],
            next,
            normals(family(2, 0, "xi"), pairs)[0],
            normals(family(1, Double.MIN_VALUE, "xi"), pairs)[0],
            normals(family(1, 0, "eta"), pairs)[0]);
    for (double[] other : others) {
      for (DoubleUnaryOperator standardised :
          List.<DoubleUnaryOperator>of(x -> x, x -> (x * x - 1) / Math.sqrt(2))) {
        double sum =
            IntStream.range(0, 2 * pairs)
                .mapToDouble(
                    n ->
                        standardised.applyAsDouble(own[0][n])
                            * standardised.applyAsDouble(other[n]))
                .sum();
        assertThat(sum / Math.sqrt(2 * pairs)).isBetween(-4.5, 4.5);
      }
    }
  }

  @Test
  void noTwoRealizationsPointsOrNoisesShareAStream() {
    InMemoryRun run =
        InMemoryRun.run(
            """
            model:
              indices: {i: 2}
              parameters: {a: 0}
              noise: {xi: white, eta: white, "zeta[i]": white}
              equations: {next(x): xi, next(y): eta, "next(z[i])": "zeta[i]", next(u): u, next(v): v}
              initial: {x: 0, y: 0, z: 0, u: normal(0, 1), v: normal(0, 1)}
            time: {end: 1}
            sweep: {a: [1, 2, 3]}
            realizations: 2000
            measure: {x: final(x), y: final(y), z1: "final(z[1])", z2: "final(z[2])", u: final(u), v: final(v)}
            """);
    assertThat(
            Stream.of("x", "y", "z1", "z2", "u", "v")
                .flatMapToDouble(name -> Arrays.stream(run.column(name)))
                .distinct()
                .count())
        .isEqualTo(36_000);
  }
}
