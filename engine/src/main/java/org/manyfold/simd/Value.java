package org.manyfold.simd;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A double or a long in every lane, computed once in a {@link LoopNest}. */
public final class Value {
  final LoopNest nest;
  final int id;
  final Instruction instruction;
  final List<Value> operands;

  /** The bits of a constant, or the distance of a shift. */
  final long immediate;

  final @Nullable Address address;
  final boolean integer;

  /** Whether all lanes hold the same value, so that scalar code can compute it. */
  final boolean uniform;

  private @Nullable Supplier<String> explanation;

  /** What makes two values the same. */
  record Key(
      Instruction instruction,
      List<Value> operands,
      long immediate,
      @Nullable Address address,
      boolean integer) {}

  Value(LoopNest nest, int id, Key key) {
    this.nest = nest;
    this.id = id;
    instruction = key.instruction();
    operands = key.operands();
    immediate = key.immediate();
    address = key.address();
    integer = key.integer();
    uniform =
        address != null
            ? address.region() == MemoryRegion.SHARED
            : operands.stream().allMatch(operand -> operand.uniform);
  }

  /**
   * Says what it stands for, in case a listing is made. Of several explanations the first stays.
   */
  public void explain(Supplier<String> text) {
    explanation = explanation == null ? text : explanation;
  }

  String explanation() {
    return explanation == null ? "" : explanation.get();
  }

  public Value constant(double value) {
    return nest.constant(value);
  }

  public Value plus(Value other) {
    return apply(Instruction.ADD, other);
  }

  public Value plus(double other) {
    return plus(constant(other));
  }

  public Value minus(Value other) {
    return apply(Instruction.SUBTRACT, other);
  }

  public Value times(Value other) {
    return other.isOne() ? this : isOne() ? other : apply(Instruction.MULTIPLY, other);
  }

  public Value times(double other) {
    return times(constant(other));
  }

  public Value over(Value other) {
    return apply(Instruction.DIVIDE, other);
  }

  /** {@code this * factor + addend}, rounded once. */
  public Value fma(Value factor, Value addend) {
    return apply(Instruction.FMA, factor, addend);
  }

  public Value fma(double factor, Value addend) {
    return fma(constant(factor), addend);
  }

  public Value sqrt() {
    return apply(Instruction.SQRT);
  }

  public Value negate() {
    return apply(Instruction.NEGATE);
  }

  public Value abs() {
    return apply(Instruction.ABS);
  }

  public Value min(Value other) {
    return apply(Instruction.MIN, other);
  }

  public Value max(Value other) {
    return apply(Instruction.MAX, other);
  }

  public Value ifLess(Value other, Value then, Value otherwise) {
    return apply(Instruction.IF_LESS, other, then, otherwise);
  }

  public Value ifLess(double other, Value then, Value otherwise) {
    return ifLess(constant(other), then, otherwise);
  }

  public Value ifAtMost(Value other, Value then, Value otherwise) {
    return apply(Instruction.IF_AT_MOST, other, then, otherwise);
  }

  public Value ifEqual(Value other, Value then, Value otherwise) {
    return instruction == Instruction.CONSTANT
            && equals(other)
            && !Double.isNaN(Double.longBitsToDouble(immediate))
        ? then
        : apply(Instruction.IF_EQUAL, other, then, otherwise);
  }

  public Value ifZero(Value then, Value otherwise) {
    return ifEqual(constant(0), then, otherwise);
  }

  public Value bits() {
    return nest.value(new Key(Instruction.TO_BITS, List.of(this), 0, null, true));
  }

  public Value asDouble() {
    return nest.value(new Key(Instruction.FROM_BITS, List.of(this), 0, null, false));
  }

  public Value and(long mask) {
    return apply(Instruction.AND, nest.integer(mask));
  }

  /** These bits where a flag is 1, and the others where it is 0. */
  public Value bitsIf(Value flag, Value others) {
    Value mask = nest.integer(0).minus(flag.bits().shiftRight(Long.SIZE - 3));
    return xor(others).apply(Instruction.AND, mask).xor(others);
  }

  public Value or(long mask) {
    return apply(Instruction.OR, nest.integer(mask));
  }

  public Value xor(Value other) {
    return apply(Instruction.XOR, other);
  }

  public Value xor(long mask) {
    return xor(nest.integer(mask));
  }

  public Value plusInteger(long other) {
    return plus(nest.integer(other));
  }

  public Value timesInteger(long other) {
    return times(nest.integer(other));
  }

  public Value shiftLeft(int distance) {
    return nest.value(new Key(Instruction.SHIFT_LEFT, List.of(this), distance, null, true));
  }

  /** Shifts zeros in from the left. */
  public Value shiftRight(int distance) {
    return nest.value(new Key(Instruction.SHIFT_RIGHT, List.of(this), distance, null, true));
  }

  public Value rotateLeft(int distance) {
    return shiftLeft(distance).apply(Instruction.OR, shiftRight(Long.SIZE - distance));
  }

  private Value apply(Instruction operation, Value... others) {
    List<Value> all = new ArrayList<>(List.of(others));
    all.add(0, this);
    return nest.value(new Key(operation, all, 0, null, integer));
  }

  private boolean isOne() {
    return instruction == Instruction.CONSTANT
        && !integer
        && immediate == Double.doubleToLongBits(1);
  }

  boolean isLeaf() {
    return operands.isEmpty();
  }
}
