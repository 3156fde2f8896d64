package org.manyfold.expr;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Replaces parts of an expression, visiting each shared part once. */
public final class Rewriter {
  /** Gives the replacement of a node, or null to go on into its arguments. */
  @FunctionalInterface
  public interface Rule {
    @Nullable Expr apply(Expr node);
  }

  private final Rule rule;
  private final Map<Expr, Expr> done = new HashMap<>();

  private Rewriter(Rule rule) {
    this.rule = rule;
  }

  public static Expr rewrite(Expr e, Rule rule) {
    return new Rewriter(rule).visit(e);
  }

  /** Puts values in place of free indices, all at once, and renames sums that would capture one. */
  public static Expr substitute(Expr e, List<Expr> indices, List<Expr> values) {
    Map<Expr, Expr> replacements = new HashMap<>();
    for (int i = 0; i < indices.size(); i++) {
      if (!indices.get(i).equals(values.get(i))) {
        replacements.put(indices.get(i), values.get(i));
      }
    }
    return substitute(e, replacements);
  }

  /** Puts another time in place of t. */
  public static Expr atTime(Expr e, Expr time) {
    return rewrite(e, node -> node.op() == Op.TIME ? time : null);
  }

  private static Expr substitute(Expr e, Map<Expr, Expr> replacements) {
    return rewrite(
        e,
        node -> {
          if (Collections.disjoint(node.free(), replacements.keySet())) {
            return node;
          }
          return node.op() == Op.SUM ? substituteInSum(node, replacements) : replacements.get(node);
        });
  }

  private static Expr substituteInSum(Expr sum, Map<Expr, Expr> replacements) {
    Set<Expr> taken = new HashSet<>(sum.free());
    replacements.values().forEach(value -> taken.addAll(value.free()));
    Map<Expr, Expr> inner = new HashMap<>(replacements);
    Expr index = unlike(sum.arg(0), taken);
    inner.put(sum.arg(0), index);
    return Expr.of(Op.SUM, index, substitute(sum.arg(1), inner));
  }

  /** An index of the same range that is none of those taken. */
  public static Expr unlike(Expr index, Collection<Expr> taken) {
    Expr fresh = index;
    while (taken.contains(fresh)) {
      fresh = Expr.named(Op.INDEX, fresh.name() + "'", fresh.args());
    }
    return fresh;
  }

  private Expr visit(Expr e) {
    Expr result = done.get(e);
    if (result == null) {
      result = rule.apply(e);
      if (result == null && e.isPlainTable()) {
        result = e;
      } else if (result == null) {
        List<Expr> args = new ArrayList<>();
        for (Expr arg : e.args()) {
          args.add(visit(arg));
        }
        result = e.withArgs(args);
      }
      done.put(e, result);
    }
    return result;
  }
}
