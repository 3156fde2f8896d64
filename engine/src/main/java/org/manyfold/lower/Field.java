package org.manyfold.lower;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.simd.Address;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Loop;
import org.manyfold.simd.Subscript;

/**
 * Memory with a value for each element of a domain.
 *
 * @param domain indices, then axes
 * @param copy which of the buffer's copies is meant
 * @param ghosts the cells beyond each end of an axis, which hold the boundary condition
 */
public record Field(Buffer buffer, List<Expr> domain, Subscript copy, int ghosts) {
  /** The copy that holds the current value, when steps alternate between two. */
  public static final Subscript NOW = Subscript.of(Loop.PARITY);

  /** The copy that the current step writes. */
  public static final Subscript NEXT = NOW.times(-1).plus(1);

  public Address at(List<Subscript> position) {
    List<Subscript> all = new ArrayList<>(List.of(copy));
    for (int d = 0; d < domain.size(); d++) {
      all.add(position.get(d).plus(domain.get(d).op() == Op.AXIS ? ghosts : 0));
    }
    return buffer.at(all);
  }

  /** How far into the buffer the copy lies that a routine with this parity sees. */
  public int startOfCopy(int parity) {
    return copy.loop() == null ? 0 : (copy.offset() + copy.scale() * parity) * (buffer.size() / 2);
  }

  public Field copy(Subscript which) {
    return new Field(buffer, domain, which, ghosts);
  }
}
