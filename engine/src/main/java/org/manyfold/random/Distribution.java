package org.manyfold.random;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.simd.Address;
import org.manyfold.simd.LoopNest;
import org.manyfold.simd.ScalarFixup;
import org.manyfold.simd.Value;

/** A distribution that a study can draw from, as a standard variate and a formula of it. */
public interface Distribution {
  /** A condition on the arguments, and what to call its left side in a message. */
  record NotNegative(Expr value, String what) {}

  /** In a study file. It is also part of the name of each stream, so it never changes. */
  String name();

  List<String> parameters();

  /**
   * Makes a standard variate from a random word in each lane. A {@link ScalarFixup} can redo rare
   * ones in scalar code.
   */
  void storeStandard(LoopNest nest, Address address, Value word);

  Expr fromStandard(Expr standard, List<Expr> arguments);

  List<NotNegative> conditions(List<Expr> arguments);
}
