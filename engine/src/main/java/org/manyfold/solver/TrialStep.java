package org.manyfold.solver;

import org.manyfold.lower.Bindings;
import org.manyfold.lower.CodegenContext;
import org.manyfold.lower.LoopBuilder;
import org.manyfold.noise.SegmentNoise;
import org.manyfold.simd.Kernel;
import org.manyfold.simd.LaneGroup;
import org.manyfold.simd.Routine;

/** A step of the scheme over the {@link StepSegment} of each lane, which may yet be taken back. */
interface TrialStep {
  /** The states at its end. */
  StateVector reached();

  /** It may end the piece sooner, or flag it as not valid. */
  void take(Kernel kernel, LaneGroup group, int parity);

  double work();

  /** Of a scheme with fixed steps. */
  final class Fixed implements TrialStep {
    private final StepCode code;
    private final Routine load;

    Fixed(
        StepCode.Maker scheme,
        StepperFactory whole,
        StateVector current,
        StepSegment segment,
        SegmentNoise noise) {
      CodegenContext context = whole.context().withStep(StepSegment.SIZE);
      code =
          scheme.apply(
              whole.forPieces(context, segment.now), (inputs, fraction) -> noise.addTo(inputs));
      load = context.program().newRoutine("beginPiece");
      LoopBuilder builder = new LoopBuilder(context, load, Bindings.NONE);
      code.states().addCopy(builder, current);
      builder.once(at -> at.store(segment.valid, at.constant(1)));
      builder.flush();
    }

    @Override
    public StateVector reached() {
      return code.states().next();
    }

    @Override
    public void take(Kernel kernel, LaneGroup group, int parity) {
      kernel.run(load, group, parity);
      code.run(kernel, group, parity);
    }

    @Override
    public double work() {
      return code.work();
    }
  }
}
