package org.manyfold.simd;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a loop nest into parts that the JIT compiles without boxing vectors. Each part runs its own
 * innermost loop and hands values on through scratch memory.
 */
final class LoopFission {
  /** Vector API calls per method. HotSpot 17 runs out of nodes at about half as many again. */
  private static final int BUDGET = 110;

  /**
   * Further into a method HotSpot 17 starts to put off inlining, and boxes a change between doubles
   * and longs that it meets at that very moment.
   */
  private static final int BUDGET_BEFORE_REINTERPRETING = 45;

  private static final double SCALAR_COST = 0.3;

  private final LoopNest nest;
  private final @Nullable Loop inner;
  private final SpillSlots spillSlots;
  private final Dataflow dataflow;
  private final List<MethodFragment> parts = new ArrayList<>();
  private final Map<Value, MethodFragment> homes = new HashMap<>();
  private final Map<Value, Address> spills = new HashMap<>();
  private final Set<Value> leavesOfPart = new HashSet<>();
  private final Map<Address, Value> waiting;

  /** How many instructions and stores that are not placed yet read each address. */
  private final Map<Address, Integer> readers = new HashMap<>();

  private double spent;
  private boolean mayCut = true;

  /**
   * Between the load of an address from a lookup table and the store to it. The next round may meet
   * the same address.
   */
  private boolean updating;

  private LoopFission(
      LoopNest nest, @Nullable Loop inner, boolean alongLoop, SpillSlots spillSlots) {
    this.nest = nest;
    this.inner = inner;
    this.spillSlots = spillSlots;
    dataflow = new Dataflow(nest, inner, alongLoop);
    waiting = new LinkedHashMap<>(nest.stores);
    parts.add(new MethodFragment(dataflow));
  }

  static List<MethodFragment> split(
      LoopNest nest, @Nullable Loop inner, boolean alongLoop, SpillSlots spillSlots) {
    spillSlots.reset();
    return new LoopFission(nest, inner, alongLoop, spillSlots).split();
  }

  private List<MethodFragment> split() {
    Map<Value, List<Address>> targets = new HashMap<>();
    nest.stores.forEach(
        (address, value) -> targets.computeIfAbsent(value, v -> new ArrayList<>()).add(address));
    dataflow.values().forEach(value -> value.operands.forEach(operand -> countReader(operand, 1)));
    nest.stores.values().forEach(value -> countReader(value, 1));
    for (Value value : dataflow.values()) {
      if (!value.isLeaf() && !dataflow.isRecurrent(value)) {
        place(value);
        targets.getOrDefault(value, List.of()).forEach(this::storeIfFree);
        for (Value operand : value.operands) {
          if (operand.address != null) {
            storeIfFree(operand.address);
          }
        }
      }
    }
    // A recurrence has to stay in one loop, and so has a copy of a value that is overwritten.
    List<Value> recurrent = dataflow.values().stream().filter(dataflow::isRecurrent).toList();
    if (spent + recurrent.size() > BUDGET) {
      cut();
    }
    if (dataflow.hasRegisters()) {
      mayCut = false;
      recurrent.stream().filter(value -> !value.isLeaf()).forEach(this::place);
    }
    List.copyOf(waiting.keySet()).forEach(this::storeIfFree);
    mayCut = false;
    waiting.values().forEach(this::fetch);
    List.copyOf(waiting.keySet()).forEach(this::store);
    return parts;
  }

  private void countReader(Value value, int change) {
    if (value.address != null) {
      readers.merge(value.address, change, Integer::sum);
    }
  }

  private void place(Value value) {
    boolean reinterprets = value.integer != value.operands.get(0).integer;
    if (reinterprets && dataflow.isWide(value) && spent > BUDGET_BEFORE_REINTERPRETING) {
      cut();
    }
    charge(dataflow.isWide(value) ? value.instruction.calls : SCALAR_COST);
    value.operands.forEach(this::fetch);
    current().values.add(value);
    homes.put(value, current());
  }

  private void storeIfFree(Address address) {
    Value value = waiting.get(address);
    boolean ready = value != null && (value.isLeaf() || homes.containsKey(value));
    boolean inLoopOrder = !dataflow.hasRegisters() || !dataflow.reads(address);
    if (ready
        && inLoopOrder
        && !dataflow.isRegister(address)
        && readers.getOrDefault(address, 0) == 0) {
      store(address);
    }
  }

  private void store(Address address) {
    Value value = requireNonNull(waiting.remove(address));
    charge(MethodFragment.MEMORY_CALLS);
    updating = false;
    fetch(value);
    current().stores.add(new MethodFragment.Store(current().values.size(), address, value));
  }

  private void charge(double cost) {
    if (spent + cost > BUDGET) {
      cut();
    }
    spent += cost;
  }

  private void cut() {
    if (mayCut && !updating && spent > 0) {
      parts.add(new MethodFragment(dataflow));
      leavesOfPart.clear();
      spent = 0;
    }
  }

  private void fetch(Value value) {
    countReader(value, -1);
    updating |=
        value.address != null && value.address.isLookedUp() && waiting.containsKey(value.address);
    if (current().equals(homes.get(value)) || !leavesOfPart.add(value)) {
      return;
    }
    spent += dataflow.isWide(value) ? MethodFragment.MEMORY_CALLS : 1;
    if (value.isLeaf()) {
      current().values.add(value);
    } else {
      current().reloads.put(value, spills.computeIfAbsent(value, this::spill));
    }
  }

  private Address spill(Value value) {
    Address address =
        spillSlots.next(
            value, value.uniform && !dataflow.isWide(value), dataflow.varies(value) ? inner : null);
    MethodFragment home = requireNonNull(homes.get(value));
    home.stores.add(new MethodFragment.Store(home.values.indexOf(value) + 1, address, value));
    return address;
  }

  private MethodFragment current() {
    return parts.get(parts.size() - 1);
  }
}
