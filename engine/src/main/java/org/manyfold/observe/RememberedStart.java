package org.manyfold.observe;

import java.util.HashMap;
import java.util.Map;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Rewriter;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.ElementEmitter;
import org.manyfold.simd.Buffer;
import org.manyfold.simd.Value;

/** The values of expressions at the start of a step, kept from the end of the one before. */
final class RememberedStart {
  private final CodegenContext context;
  private final ElementEmitter at;
  private final Map<Expr, Value> remembered = new HashMap<>();

  /** The element has to be visited at every step. At the first sample the values mean nothing. */
  RememberedStart(CodegenContext context, ElementEmitter at) {
    this.context = context;
    this.at = at;
  }

  Value of(Expr e) {
    Expr step = context.model().timing().step();
    if (!step.isConstant() && e.find(step.op()).contains(step)) {
      // Slopes and variances grow with the length of this step, and not with that of the last.
      Expr perUnit = Rewriter.rewrite(e, node -> node.equals(step) ? Expr.ONE : null);
      return (perUnit.isConstant() ? at.value(perUnit) : of(perUnit)).times(at.value(step));
    }
    Value old = remembered.get(e);
    if (old == null) {
      Buffer buffer = context.layout().reals();
      at.store(buffer, at.value(e));
      old = at.load(buffer);
      remembered.put(e, old);
    }
    return old;
  }
}
