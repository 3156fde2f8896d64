package org.manyfold.simd;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which values of a loop nest are needed, which change in its innermost loop, and which recur. */
final class Dataflow {
  private final List<Value> values;
  private final Set<Address> registers = new HashSet<>();
  private final Set<Integer> buffersRead = new HashSet<>();
  private final Set<Value> varying = new HashSet<>();
  private final Set<Value> recurrent = new HashSet<>();

  private final boolean alongLoop;

  /**
   * With {@code alongLoop}, a vector holds rounds of the innermost loop in place of realizations.
   */
  Dataflow(LoopNest nest, @Nullable Loop inner, boolean alongLoop) {
    this.alongLoop = alongLoop;
    values = needed(nest);
    for (Value value : values) {
      Address address = value.address;
      if (address != null) {
        buffersRead.add(address.buffer());
        if (inner != null && !address.follows(inner) && isAccumulated(nest, address)) {
          registers.add(address);
          recurrent.add(value);
        }
      }
      if (value.operands.stream().anyMatch(recurrent::contains)) {
        recurrent.add(value);
      }
      if (recurrent.contains(value)
          || (address != null && address.follows(inner))
          || value.operands.stream().anyMatch(varying::contains)) {
        varying.add(value);
      }
    }
  }

  private static boolean isAccumulated(LoopNest nest, Address address) {
    return address.region() != MemoryRegion.SHARED && nest.stores.containsKey(address);
  }

  /** In the order of their creation, which puts operands first. */
  private static List<Value> needed(LoopNest nest) {
    Set<Value> seen = new HashSet<>(nest.stores.values());
    Deque<Value> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      open.pop().operands.stream().filter(seen::add).forEach(open::push);
    }
    return seen.stream().sorted(Comparator.comparingInt(value -> value.id)).toList();
  }

  List<Value> values() {
    return values;
  }

  boolean varies(Value value) {
    return varying.contains(value);
  }

  /** Whether it differs within a vector. */
  boolean isWide(Value value) {
    return alongLoop ? varies(value) : !value.uniform;
  }

  /** Whether the rounds of a loop are independent, and go through memory without gaps. */
  static boolean vectorisesAlong(LoopNest nest, Loop inner) {
    return !inner.descending()
        && nest.stores.keySet().stream()
            .allMatch(
                address -> address.region() != MemoryRegion.SHARED && address.isContiguous(inner))
        && needed(nest).stream()
            .map(value -> value.address)
            .allMatch(
                address ->
                    address == null || !address.follows(inner) || address.isContiguous(inner));
  }

  boolean isRecurrent(Value value) {
    return recurrent.contains(value);
  }

  boolean isRegister(@Nullable Address address) {
    return registers.contains(address);
  }

  boolean hasRegisters() {
    return !registers.isEmpty();
  }

  /** Whether the loop nest loads anything from the buffer of this address. */
  boolean reads(Address address) {
    return buffersRead.contains(address.buffer());
  }
}
