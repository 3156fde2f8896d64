package org.manyfold.simd;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Prints a program as one Java class. */
final class ClassWriter {
  static final String CLASS_NAME = "GeneratedKernel";
  private static final String PARAMETERS =
      "double[] reals, int reals0, long[] bits, int bits0, double[] shared, int vectors, int"
          + " parity";
  private static final String ARGUMENTS = "reals, reals0, bits, bits0, shared, vectors, parity";

  /** HotSpot never compiles a method of more than 8000 bytes. */
  private static final int CALLS_PER_METHOD = 150;

  private final MemoryLayout layout;
  private final SpillSlots spillSlots;
  private final StringBuilder methods = new StringBuilder();
  private final Map<String, String> methodsByText = new HashMap<>();
  private final Map<List<Integer>, Integer> lookupStarts = new HashMap<>();
  private final List<Integer> lookups = new ArrayList<>();
  private final Set<ScalarFixup> fixups = new LinkedHashSet<>();
  private final boolean annotated;

  /** Doubles in a vector. In a layout of one lane, they are rounds of the innermost loop. */
  private final int vector;

  private final String source;

  /** The one being written, which gives new methods their name. */
  private String routineName = "";

  ClassWriter(MemoryLayout layout, List<Routine> routines, boolean annotated, int vector) {
    this(layout, routines, annotated, vector, new SpillSlots(layout));
  }

  /** The same program in scalar code for one lane of the same memory. */
  ClassWriter forOneLane(List<Routine> routines) {
    return new ClassWriter(layout, routines, false, 1, spillSlots);
  }

  private ClassWriter(
      MemoryLayout layout,
      List<Routine> routines,
      boolean annotated,
      int vector,
      SpillSlots spillSlots) {
    this.vector = vector;
    this.layout = layout;
    this.annotated = annotated;
    this.spillSlots = spillSlots;
    StringBuilder cases = new StringBuilder();
    for (Routine routine : routines) {
      if (!routine.nests.isEmpty()) {
        routineName = routine.name;
        cases.append("if (routine == ").append(routine.id).append(") {\n");
        cases.append(sequence(routine.nests.stream().map(this::nest).toList())).append("}\n");
      }
    }
    fixups.forEach(fixup -> methods.append('\n').append(fixup.source(layout, vector)));
    source =
        header()
            + "\nprotected void call(int routine, "
            + PARAMETERS
            + ") {\n"
            + cases
            + "}\n"
            + methods
            + "}\n";
  }

  String source() {
    return annotated ? indented(source) : source;
  }

  private static String indented(String flat) {
    StringBuilder text = new StringBuilder();
    int depth = 0;
    for (String line : flat.lines().map(String::strip).toList()) {
      depth -= line.equals("}") ? 1 : 0;
      text.append(line.isEmpty() ? "" : "  ".repeat(depth)).append(line).append('\n');
      depth += line.endsWith("{") ? 1 : 0;
    }
    return text.toString();
  }

  int[] lookups() {
    return lookups.stream().mapToInt(Integer::intValue).toArray();
  }

  private String header() {
    String start =
        "public final class "
            + CLASS_NAME
            + " extends "
            + Kernel.class.getName()
            + " {\n"
            + "  public static int[] lookups;\n";
    if (vector == 1) {
      return start;
    }
    int bits = vector * Double.SIZE;
    return "import jdk.incubator.vector.*;\n"
        + start
        + "  static final VectorSpecies DOUBLES = DoubleVector.SPECIES_"
        + bits
        + ";\n"
        + "  static final VectorSpecies LONGS = LongVector.SPECIES_"
        + bits
        + ";\n"
        + "  static final Class DOUBLES_CLASS = DOUBLES.vectorType();\n"
        + "  static final Class LONGS_CLASS = LONGS.vectorType();\n";
  }

  private String sequence(List<String> calls) {
    if (calls.size() <= CALLS_PER_METHOD) {
      return method(String.join("", calls));
    }
    int half = calls.size() / 2;
    return sequence(calls.subList(0, half)) + sequence(calls.subList(half, calls.size()));
  }

  private String nest(List<LoopNest> nests) {
    List<Loop> outer = outerLoops(nests.get(0));
    List<String> calls = new ArrayList<>();
    for (LoopNest nest : nests) {
      Loop inner = innerLoop(nest);
      if (inner != null && vector > layout.width() && inner.count() >= 2 * vector) {
        addAlongLoop(nest, inner, calls, outer);
      } else {
        String header = inner == null ? "" : isOneRound(inner) ? "{\nint lane = 0;\n" : loop(inner);
        LoopFusion.of(nest, inner, spillSlots)
            .forEach(
                parts ->
                    calls.add(
                        method(parts, inner, header, vector > 1 && layout.width() > 1, outer)));
      }
      nest.fixups.forEach((address, fixup) -> calls.add(fixupCall(address, fixup, inner)));
    }
    if (outer.isEmpty()) {
      return calls.size() == 1 ? calls.get(0) : sequence(calls);
    }
    String opening = outer.stream().map(this::loop).collect(joining());
    return method(opening + String.join("", calls) + "}\n".repeat(outer.size()));
  }

  /** Whole vectors first, and then the rounds that are left. */
  private void addAlongLoop(LoopNest nest, Loop inner, List<String> calls, List<Loop> outer) {
    boolean along = Dataflow.vectorisesAlong(nest, inner);
    int whole = along ? inner.count() - inner.count() % vector : 0;
    String header = "for (int $ = %s; $ < %s; $ += %s) {\n".replace("$", inner.variable());
    for (MethodFragment part : LoopFission.split(nest, inner, along, spillSlots)) {
      if (along) {
        calls.add(method(List.of(part), inner, header.formatted(0, whole, vector), true, outer));
      }
      if (whole < inner.count()) {
        calls.add(
            method(
                List.of(part),
                inner,
                along ? header.formatted(whole, inner.count(), 1) : loop(inner),
                false,
                outer));
      }
    }
    nest.companions.forEach(companion -> addAlongLoop(companion, inner, calls, outer));
  }

  private String method(
      List<MethodFragment> parts,
      @Nullable Loop inner,
      String header,
      boolean vectorised,
      List<Loop> outer) {
    Function<Boolean, String> body =
        withNames ->
            new MethodWriter(new Annotations(layout, withNames), vectorised, inner, this::element)
                .write(parts, header);
    return method(body.apply(false), () -> body.apply(true), outer);
  }

  private boolean isOneRound(Loop loop) {
    return vector == 1 && layout.width() > 1 && loop.equals(layout.laneLoop());
  }

  private String fixupCall(Address address, ScalarFixup fixup, @Nullable Loop inner) {
    fixups.add(fixup);
    return "%s(reals, %s, %s * %s, bits, bits0);\n"
        .formatted(
            fixup.method(),
            element(address.atStartOf(inner)),
            inner == null ? "1" : count(inner),
            layout.width());
  }

  private String count(Loop loop) {
    return loop.equals(layout.laneLoop()) ? "vectors" : Integer.toString(loop.count());
  }

  /**
   * Counters go up by the vector width. HotSpot drops the range checks of a loop, and unrolls it,
   * far more reliably if it need not scale them.
   */
  private int stride(Loop loop) {
    return loop.equals(Loop.PARITY) ? 1 : layout.width();
  }

  private List<Loop> outerLoops(LoopNest nest) {
    List<Loop> loops = nest.loops();
    return layout.laneLoop() != null || loops.isEmpty()
        ? loops
        : loops.subList(0, loops.size() - 1);
  }

  private @Nullable Loop innerLoop(LoopNest nest) {
    List<Loop> loops = nest.loops();
    return layout.laneLoop() != null || loops.isEmpty()
        ? layout.laneLoop()
        : loops.get(loops.size() - 1);
  }

  private String loop(Loop loop) {
    String count = count(loop);
    int stride = stride(loop);
    String header =
        loop.descending()
            ? "int $ = " + scaled("(" + count + " - 1)", stride) + "; $ >= 0; $ -= " + stride
            : "int $ = 0; $ < " + scaled(count, stride) + "; $ += " + stride;
    return "for (" + header.replace("$", loop.variable()) + ") {\n";
  }

  private static String scaled(String term, int factor) {
    return factor == 1 ? term : term + " * " + factor;
  }

  private String method(String calls) {
    return method(calls, () -> calls, List.of());
  }

  /** Declares a method, or reuses one with the same text, and returns a call of it. */
  private String method(String body, Supplier<String> annotatedBody, List<Loop> counters) {
    String parameters =
        counters.stream().map(loop -> ", int " + loop.variable()).collect(joining());
    String signature = "(" + PARAMETERS + parameters + ") {\n";
    String name = methodsByText.get(signature + body);
    if (name == null) {
      name = routineName + methodsByText.size();
      methodsByText.put(signature + body, name);
      methods
          .append("\nstatic void ")
          .append(name)
          .append(signature)
          .append(annotated ? annotatedBody.get() : body)
          .append("}\n");
    }
    return name + "(" + ARGUMENTS + parameters.replace(" int", "") + ");\n";
  }

  private String element(Address address) {
    return (address.region() == MemoryRegion.SHARED ? "" : address.region().array + "0 + ")
        + address.offset()
        + address.terms().stream().map(term -> " + " + term(term)).collect(joining());
  }

  private String term(Subscript term) {
    Loop loop = requireNonNull(term.loop());
    int stride = stride(loop);
    if (term.lookup().isEmpty() && term.scale() % stride == 0) {
      return scaled(loop.variable(), term.scale() / stride);
    }
    String round = "(" + loop.variable() + " >> " + Integer.numberOfTrailingZeros(stride) + ")";
    return (term.lookup().isEmpty()
            ? round
            : "lookups[" + lookupStart(term.lookup()) + " + " + round + "]")
        + " * "
        + term.scale();
  }

  private int lookupStart(List<Integer> table) {
    return lookupStarts.computeIfAbsent(
        table,
        unused -> {
          lookups.addAll(table);
          return lookups.size() - table.size();
        });
  }
}
