package org.manyfold.model;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;

/**
 * A source of randomness, with one stream per realization.
 *
 * @param domain the indices and axes along which it draws independent values
 * @param sd of an Ornstein-Uhlenbeck process
 * @param tau its correlation time
 */
public record Source(String name, Kind kind, List<Expr> domain, Expr sd, Expr tau) {
  /** Noises draw at every step, the others once. */
  public enum Kind {
    WHITE,
    OU,
    UNIFORM,
    NORMAL
  }

  public static Source of(String name, Kind kind, List<Expr> domain) {
    return new Source(name, kind, domain, Expr.ONE, Expr.NULL);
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
}
