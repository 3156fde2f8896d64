package org.manyfold.lanes;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Prints the body of one method: what does not change, then the innermost loop. */
final class MethodWriter {
  private final Annotations annotations;
  private final boolean vectorised;
  private final @Nullable Loop inner;
  private final Function<Address, String> elements;
  private final StringBuilder before = new StringBuilder();
  private final StringBuilder inside = new StringBuilder();
  private final StringBuilder after = new StringBuilder();
  private final Map<Value, String> names = new HashMap<>();
  private final Map<Value, String> broadcasts = new HashMap<>();

  MethodWriter(Annotations annotations, @Nullable Loop inner, Function<Address, String> elements) {
    this.annotations = annotations;
    vectorised = annotations.layout().width() > 1;
    this.inner = inner;
    this.elements = elements;
  }

  /** The parts share one loop. */
  String write(List<Part> parts, String loopHeader) {
    parts.forEach(this::add);
    return inner == null
        ? before.toString() + inside + after
        : before + loopHeader + inside + "}\n" + after;
  }

  /** Loads come as late and stores as early as they can, which spares registers. */
  private void add(Part part) {
    for (int done = 0; done <= part.values.size(); done++) {
      for (Part.Store store : part.stores) {
        if (store.after() == done) {
          reload(part, store.value());
          store(part.flow, store.address(), store.value());
        }
      }
      if (done < part.values.size()) {
        part.values.get(done).operands.forEach(operand -> reload(part, operand));
        compute(part.flow, part.values.get(done));
      }
    }
  }

  private void reload(Part part, Value value) {
    if (!names.containsKey(value)) {
      declare(part.flow, value, load(value, requireNonNull(part.reloads.get(value))));
    }
  }

  private void compute(Flow flow, Value value) {
    if (value.address != null && flow.isRegister(value.address)) {
      String register = register(value.address);
      line(before, type(value) + " " + register + " = " + load(value, value.address));
      declare(flow, value, register);
    } else if (value.address != null) {
      declare(flow, value, load(value, value.address));
    } else if (value.instruction == Instruction.CONSTANT) {
      names.put(value, literal(value));
    } else {
      boolean wide = isWide(value);
      String code = wide ? value.instruction.vector : value.instruction.scalar;
      for (int i = 0; i < value.operands.size(); i++) {
        Value operand = value.operands.get(i);
        code = code.replace("$" + i, wide ? widened(operand) : name(operand));
      }
      declare(flow, value, code.replace("$n", Long.toString(value.immediate)));
    }
  }

  private void store(Flow flow, Address address, Value value) {
    boolean shared = address.region() == Region.SHARED;
    String source = shared ? name(value) : widened(value);
    if (flow.isRegister(address)) {
      line(inside, register(address) + " = " + source);
      line(after, write(address, register(address)), annotations.comment(address));
    } else if (shared && value.integer) {
      line(inside, write(address, "Double.longBitsToDouble(" + source + ")"));
    } else {
      boolean once = shared && !flow.varies(value) && !address.follows(inner);
      line(once ? after : inside, write(address, source), annotations.comment(address));
    }
  }

  private String write(Address address, String source) {
    String array = address.region().array;
    return vectorised && address.region() != Region.SHARED
        ? source + ".intoArray(" + array + ", " + elements.apply(address) + ")"
        : array + "[" + elements.apply(address) + "] = " + source;
  }

  private String load(Value value, Address address) {
    String array = address.region().array;
    String element = elements.apply(address);
    if (isWide(value)) {
      return vectorType(value.integer)
          + ".fromArray("
          + species(value.integer)
          + ", "
          + array
          + ", "
          + element
          + ")";
    }
    String read = array + "[" + element + "]";
    return value.integer && value.uniform ? "Double.doubleToRawLongBits(" + read + ")" : read;
  }

  private String widened(Value value) {
    if (!vectorised || !value.uniform) {
      return name(value);
    }
    return broadcasts.computeIfAbsent(
        value,
        unused -> {
          String name = "w" + broadcasts.size();
          String type = vectorType(value.integer);
          String code = type + ".broadcast(" + species(value.integer) + ", " + name(value) + ")";
          line(inside, type + " " + name + " = " + exact(value.integer, code));
          return name;
        });
  }

  private void declare(Flow flow, Value value, String code) {
    String name = annotations.name(value, names.size());
    names.put(value, name);
    line(
        section(flow, value),
        type(value) + " " + name + " = " + (isWide(value) ? exact(value.integer, code) : code),
        annotations.comment(value));
  }

  /** Tells the JIT the exact class, which HotSpot 17 loses in long methods and then boxes for. */
  static String exact(boolean integer, String code) {
    return "(" + vectorType(integer) + ") " + species(integer) + "_CLASS.cast(" + code + ")";
  }

  /** A vector made before the loop may be boxed to get into it, so the JIT does that hoisting. */
  private StringBuilder section(Flow flow, Value value) {
    return flow.varies(value) || isWide(value) ? inside : before;
  }

  private void line(StringBuilder section, String statement) {
    line(section, statement, "");
  }

  private void line(StringBuilder section, String statement, String comment) {
    section.append(statement).append(';').append(comment).append('\n');
  }

  private String name(Value value) {
    return requireNonNull(names.get(value));
  }

  private static String register(Address address) {
    return address.region().array + "At" + address.offset();
  }

  private boolean isWide(Value value) {
    return vectorised && !value.uniform;
  }

  private String type(Value value) {
    if (isWide(value)) {
      return vectorType(value.integer);
    }
    return value.integer ? "long" : "double";
  }

  private static String vectorType(boolean integer) {
    return integer ? "LongVector" : "DoubleVector";
  }

  private static String species(boolean integer) {
    return integer ? "LONGS" : "DOUBLES";
  }

  private static String literal(Value constant) {
    String bits = "0x" + Long.toHexString(constant.immediate) + "L";
    if (constant.integer) {
      return bits;
    }
    double value = Double.longBitsToDouble(constant.immediate);
    boolean plain = Math.abs(value) > 1e-300 && Math.abs(value) < 1e300;
    return plain ? "(" + value + ")" : "Double.longBitsToDouble(" + bits + ")";
  }
}
