package org.manyfold.model;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/**
 * A jump of some states. Each element of its domain fires on its own.
 *
 * @param domain its indices, then the axes if it fires cell by cell
 * @param cause the condition, the rate or the next time, as its trigger says
 * @param hold for how long the states that it sets then stay fixed
 */
public record Event(
    String name,
    List<Expr> domain,
    Trigger trigger,
    Expr cause,
    List<Assignment> assignments,
    Expr hold,
    SourceLocation location) {
  /** What makes it fire. */
  public enum Trigger {
    /** A condition turns true. */
    WHEN,
    /** Its clock, which starts at an exponential variate and falls at the rate, reaches zero. */
    RATE,
    /** The time reaches a formula of its count. */
    SCHEDULE
  }

  /**
   * One entry of {@code set}.
   *
   * @param target a reference to the state, whose subscripts are all indices or axes
   * @param applies to which of those elements
   * @param value as it is stored
   */
  public record Assignment(Expr target, Expr applies, Expr value) {}

  /** How often the event with this name and these indices has fired. */
  public static Expr count(String name, List<Expr> indices) {
    return Expr.named(Op.STORED, "count of " + name, indices);
  }

  public Expr count() {
    return count(name, indices());
  }

  /** The state that counts down to the next firing of an event with a rate. */
  public static Expr clock(String name, List<Expr> domain) {
    return Expr.named(Op.STATE, "the clock of " + name, domain);
  }

  public Expr clock() {
    return clock(name, domain);
  }

  /** 1 while an event holds an element of a state, and else 0. */
  public static Expr held(Variable variable) {
    return Expr.named(Op.STORED, "hold of " + variable.name(), variable.domain());
  }

  public List<Expr> indices() {
    return domain.stream().filter(variable -> variable.op() == Op.INDEX).toList();
  }

  /** What holds once it is due, unless it follows a schedule. */
  public Expr condition() {
    return trigger == Trigger.RATE ? Expr.of(Op.AT_MOST, clock(), Expr.ZERO) : cause;
  }

  public boolean sets(String state) {
    return assignments.stream().anyMatch(assignment -> assignment.target().name().equals(state));
  }

  /** Whether its elements can set the same element of a state, and so have to take turns. */
  public boolean takesTurns() {
    return assignments.stream()
        .anyMatch(assignment -> !assignment.target().args().containsAll(indices()));
  }

  /** All that a firing evaluates. */
  public Stream<Expr> effects() {
    return Stream.concat(
        Stream.of(hold),
        assignments.stream()
            .flatMap(each -> Stream.of(each.target(), each.applies(), each.value())));
  }

  /** As it is evaluated, in the terms of what is stored. */
  public String describe(UnaryOperator<Expr> shown) {
    return Words.phrase(trigger)
        + " "
        + shown.apply(cause)
        + assignments.stream()
            .map(
                each ->
                    ", "
                        + shown.apply(each.target())
                        + " = "
                        + shown.apply(each.value())
                        + (each.applies().is(1) ? "" : " where " + each.applies()))
            .collect(joining())
        + (hold.is(0) ? "" : ", held for " + shown.apply(hold));
  }
}
