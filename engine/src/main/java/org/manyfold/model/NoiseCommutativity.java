package org.manyfold.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.manyfold.expr.Evaluator;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;

/**
 * The condition under which Milstein's scheme needs no Lévy areas: the noises commute. It is an
 * identity between functions, and is tested at random states.
 */
public final class NoiseCommutativity {
  private static final int TRIALS = 24;
  private static final double ROUNDING = 1e-9;

  private final NoiseTerms terms;
  private final List<Variable> variables;
  private final List<RandomSource> white;

  public NoiseCommutativity(
      NoiseTerms terms, List<Variable> variables, List<RandomSource> sources) {
    this.terms = terms;
    this.variables = variables;
    white = sources.stream().filter(source -> source.kind() == RandomSource.Kind.WHITE).toList();
  }

  /** The pairs of expressions that have to be equal. */
  public List<Condition> conditions() {
    List<Condition> conditions = new ArrayList<>();
    for (Variable variable : variables) {
      Set<String> driving = new HashSet<>();
      variable.rate().find(Op.WHITE).forEach(noise -> driving.add(noise.name()));
      for (RandomSource a :
          white.stream().filter(source -> driving.contains(source.name())).toList()) {
        for (RandomSource b : white) {
          Expr first = a.anyElement("#a");
          Expr second = b.anyElement("#b");
          Expr one = terms.bracket(variable, first, second);
          Expr other = terms.bracket(variable, second, first);
          if (!one.equals(other)) {
            conditions.add(
                new Condition(variable, a.name(), b.name(), Expr.of(Op.SUBTRACT, one, other)));
          }
        }
      }
    }
    return conditions;
  }

  /** That a difference of two brackets vanishes. */
  public record Condition(Variable variable, String first, String second, Expr difference) {
    public boolean holds(Evaluator point) {
      if (difference.containsAny(Op.SPATIAL)) {
        return false;
      }
      SplittableRandom random = new SplittableRandom(1);
      for (int trial = 0; trial < TRIALS * (1 << Math.min(4, difference.free().size())); trial++) {
        Evaluator scope = randomStates(point, random.split(), trial % 2 == 0);
        // Most terms live where indices coincide or are neighbours, so draw them close together.
        double centre = random.nextDouble();
        for (Expr index : difference.free()) {
          int size = index.op() == Op.INDEX ? (int) point.value(index.arg(0)) : 2;
          int position =
              trial % 3 == 0 ? random.nextInt(size) : (int) (centre * size) + random.nextInt(2);
          scope = scope.with(index, 1 + position % size);
        }
        double one = scope.value(difference.arg(0));
        double other = scope.value(difference.arg(1));
        if (Math.abs(one - other) > ROUNDING * (Math.abs(one) + Math.abs(other))) {
          return false;
        }
      }
      return true;
    }

    private static Evaluator randomStates(Evaluator point, SplittableRandom random, boolean small) {
      Map<List<Object>, Double> drawn = new HashMap<>();
      return (leaf, scope) -> {
        if (leaf.op() == Op.SWEPT) {
          return point.value(leaf);
        }
        List<Object> element =
            List.of(leaf.name(), leaf.args().stream().map(scope::value).toList());
        return drawn.computeIfAbsent(
            element, unused -> small ? random.nextDouble() : 20 * random.nextDouble() - 10);
      };
    }
  }
}
