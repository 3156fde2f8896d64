package org.manyfold.model;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.random.Distribution;
import org.manyfold.random.Distributions;

/**
 * A source of randomness, with one stream per realization.
 *
 * @param domain the indices and axes along which it draws independent values
 * @param sd of an Ornstein-Uhlenbeck process
 * @param tau its correlation time
 */
public record RandomSource(
    String name, Kind kind, Distribution distribution, List<Expr> domain, Expr sd, Expr tau) {
  /** Noises draw at every step. */
  public enum Kind {
    WHITE,
    OU,
    /** Once in a realization. */
    DRAW,
    /** At each step of a map, or at each firing of an event. */
    FRESH
  }

  public static RandomSource white(String name, List<Expr> domain) {
    return new RandomSource(name, Kind.WHITE, Distributions.NORMAL, domain, Expr.ONE, Expr.NULL);
  }

  public static RandomSource coloured(String name, List<Expr> domain, Expr sd, Expr tau) {
    return new RandomSource(name, Kind.OU, Distributions.NORMAL, domain, sd, tau);
  }

  public static RandomSource draw(String name, Distribution distribution, List<Expr> domain) {
    return new RandomSource(name, Kind.DRAW, distribution, domain, Expr.ONE, Expr.NULL);
  }

  public static RandomSource fresh(String name, Distribution distribution, List<Expr> domain) {
    return new RandomSource(name, Kind.FRESH, distribution, domain, Expr.ONE, Expr.NULL);
  }

  public boolean isNoise() {
    return kind == Kind.WHITE || kind == Kind.OU;
  }

  public boolean isLocal() {
    return domain.stream().anyMatch(variable -> variable.op() == Op.AXIS);
  }

  public Expr reference() {
    Op op = kind == Kind.WHITE ? Op.WHITE : kind == Kind.OU ? Op.COLOURED : Op.DRAW;
    return Expr.named(op, name, domain);
  }

  /** Any one element, under indices that end in a tag which no study can write. */
  Expr anyElement(String tag) {
    return Expr.named(
        Op.WHITE,
        name,
        domain.stream()
            .map(v -> v.op() == Op.INDEX ? Expr.named(Op.INDEX, v.name() + tag, v.args()) : v)
            .toList());
  }
}
