package org.manyfold.frontend;

import java.util.ArrayList;
import java.util.List;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.input.Limits;
import org.manyfold.input.Numbers;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.YamlNode;
import org.manyfold.input.YamlSection;
import org.manyfold.model.Space;
import org.manyfold.model.Space.Boundary;
import org.manyfold.study.Requirements;
import org.manyfold.study.Variant;

/** Reads {@code model.space}, and defines the coordinates. */
final class SpaceReader {
  private static final int FEWEST_CELLS = 3;

  private SpaceReader() {}

  /** Returns the sides that are fixed. */
  static List<BoundaryReader.FixedSide> read(ReadContext context, YamlNode entry) {
    YamlSection section = context.section(entry, "axes", "boundary", "grid");
    YamlNode axesEntry = section.need("axes", "{x: {length: 100, step: 1}}");
    if (axesEntry.entries().isEmpty() || axesEntry.entries().size() > 3) {
      throw axesEntry
          .key()
          .error("space has one, two or three axes. Write them like {x: {length: 100, step: 1}}.");
    }
    BoundaryReader boundary =
        new BoundaryReader(
            context,
            section.get("boundary").orElse(YamlNode.of("no-flux", entry.location())),
            axesEntry.entries().stream().map(axis -> SymbolTable.plain(axis.key())).toList());
    List<Space.Axis> axes = new ArrayList<>();
    for (YamlNode axis : axesEntry.entries()) {
      axes.add(axis(context, axis, axes.size(), boundary));
    }
    boolean nodes =
        section
            .get("grid")
            .map(grid -> grid.keyword("cells", "nodes").equals("nodes"))
            .orElse(false);
    Space space = new Space(axes, nodes);
    Expr cells = axes.stream().map(space::size).reduce(Expr.ONE, Algebra::multiply);
    context.requirements.addBasic(
        axesEntry.location(),
        List.of(cells),
        point ->
            point.value(cells) > Limits.GRID_CELLS
                ? "the grid has "
                    + Numbers.rounded(point.value(cells), 12)
                    + " cells, which is "
                    + Numbers.bytes(point.value(cells) * Double.BYTES)
                    + " for each state of each realization. The limit is "
                    + Numbers.count(Limits.GRID_CELLS)
                    + " cells: use a larger step or a shorter length."
                : null);
    context.space = space;
    for (Space.Axis axis : axes) {
      SourceLocation location = axesEntry.entries().get(axis.number()).key().location();
      context.names.define(
          axis.name(), "axis", location, () -> SymbolTable.Expansion.of(space.coordinate(axis)));
    }
    return boundary.fixed;
  }

  private static Space.Axis axis(
      ReadContext context, YamlNode entry, int number, BoundaryReader boundary) {
    YamlSection section = context.section(entry, "length", "step");
    Expr length = context.constant(section.need("length", "100"));
    Expr step =
        Algebra.multiply(
            context.variant == Variant.FINER_GRID ? 0.5 : 1,
            context.constant(section.need("step", "1")));
    context.requirements.addBasic(
        entry.location(),
        List.of(length, step),
        point -> {
          double whole = point.value(length);
          double part = point.value(step);
          if (!Requirements.isPositive(part)
              || !(whole >= FEWEST_CELLS * part * (1 - 1e-14))
              || Double.isInfinite(whole)) {
            return "the axis has length "
                + Numbers.exact(whole)
                + " and step "
                + Numbers.exact(part)
                + ". Give a positive step, and a length of at least "
                + FEWEST_CELLS
                + " steps.";
          }
          return TimeReader.faultOfDivision("step", part, "length", whole);
        });
    String name = SymbolTable.plain(entry.key());
    List<Boundary> sides = boundary.sides(name, number);
    return new Space.Axis(name, number, length, step, sides.get(0), sides.get(1));
  }
}
