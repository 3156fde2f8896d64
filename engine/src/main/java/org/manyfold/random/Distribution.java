package org.manyfold.random;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Address;
import org.manyfold.lanes.Mender;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Value;

/** A distribution that a study can draw from, as a standard variate and a formula of it. */
public interface Distribution {
  /** A condition on the arguments, and what to call its left side in a message. */
  record NotNegative(Expr value, String what) {}

  /** In a study file. It is also part of the name of each stream, so it never changes. */
  String name();

  List<String> parameters();

  /**
   * Makes a standard variate from a random word in each lane. A {@link Mender} can redo rare ones
   * in scalar code.
   */
  void storeStandard(Pass pass, Address address, Value word);

  Expr fromStandard(Expr standard, List<Expr> arguments);

  List<NotNegative> conditions(List<Expr> arguments);
}
