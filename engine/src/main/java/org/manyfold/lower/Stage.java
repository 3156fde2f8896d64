package org.manyfold.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.manyfold.expr.Algebra;
import org.manyfold.expr.Expr;
import org.manyfold.expr.Op;
import org.manyfold.lanes.Loop;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Subscript;
import org.manyfold.lanes.Value;
import org.manyfold.model.Fluxes;
import org.manyfold.model.Space;
import org.manyfold.model.Variable;

/**
 * Evaluates expressions against one set of inputs, and appends the passes to a routine. What an
 * expression needs beforehand, such as a sum or ghost cells, gets a pass of its own, once.
 */
public final class Stage {
  final Build build;
  final Inputs inputs;
  private final Routine routine;
  private final Map<List<Loop>, Pass> open = new LinkedHashMap<>();
  private final Set<Expr> filled = new HashSet<>();
  private final Map<Expr, Field> memory;
  private final Set<Field> withGhosts = new HashSet<>();

  public Stage(Build build, Routine routine, Inputs inputs) {
    this(build, routine, inputs, new HashMap<>());
  }

  private Stage(Build build, Routine routine, Inputs inputs, Map<Expr, Field> memory) {
    this.memory = memory;
    this.build = build;
    this.routine = routine;
    this.inputs = inputs;
  }

  /** Ends this stage. The next one takes over its memory, so that equal work gives equal code. */
  public Stage next(Inputs others) {
    flush();
    return new Stage(build, routine, others, memory);
  }

  public Build build() {
    return build;
  }

  public Routine routine() {
    return routine;
  }

  /**
   * Describes work for every element of a domain. All work up to {@link #flush} is simultaneous.
   */
  public void each(List<Expr> domain, Consumer<Site> body) {
    List<Loop> loops = build.isUnrolled() ? List.of() : build.loops(domain);
    Pass pass = open.computeIfAbsent(loops, Pass::new);
    if (build.isUnrolled()) {
      unroll(new Site(this, pass, Map.of()), domain, body);
    } else {
      body.accept(site(pass, domain));
    }
  }

  /** Describes work that is done once in each lane. */
  public void once(Consumer<Site> body) {
    each(List.of(), body);
  }

  private void unroll(Site site, List<Expr> rest, Consumer<Site> body) {
    if (rest.isEmpty()) {
      body.accept(site);
      return;
    }
    for (int i = 0; i < build.extent(rest.get(0)); i++) {
      unroll(site.with(rest.get(0), Subscript.at(i)), rest.subList(1, rest.size()), body);
    }
  }

  public void flush() {
    open.values().forEach(routine::add);
    open.clear();
  }

  /** Describes work that has nothing in common with the rest, and may fill its idle moments. */
  public void alongside(List<Expr> domain, Consumer<Site> body) {
    body.accept(site(requireNonNull(open.get(build.loops(domain))).newCompanion(), domain));
  }

  /** Ends the stage, with other passes ahead of each row of its work over the same loops. */
  public void flushAfter(List<Pass> ahead) {
    if (!ahead.isEmpty()) {
      Pass own = requireNonNull(open.remove(ahead.get(0).loops()));
      routine.addRowByRow(Stream.concat(ahead.stream(), Stream.of(own)).toList());
    }
    flush();
  }

  /** A site whose variables follow the loops of a pass, in order. */
  public Site site(Pass pass, List<Expr> domain) {
    Map<Expr, Subscript> position = new HashMap<>();
    for (int d = 0; d < domain.size(); d++) {
      position.put(domain.get(d), Subscript.of(pass.loops().get(d)));
    }
    return new Site(this, pass, position);
  }

  /** Adds a pass ahead of the open ones. */
  void before(List<Expr> domain, List<Loop> loops, Consumer<Site> body) {
    Pass pass = new Pass(loops);
    body.accept(site(pass, domain));
    routine.add(pass);
  }

  private void before(List<Expr> domain, Consumer<Site> body) {
    before(domain, build.loops(domain), body);
  }

  /** The values of an expression over its own free variables. */
  Field store(Expr e) {
    if (Site.REDUCTIONS.contains(e.op())) {
      return kept(e, e.free(), result -> reduce(e, result));
    }
    return kept(e, e.free(), field -> tabulate(e, field));
  }

  /** The memory under a key, which each stage fills once. */
  private Field kept(Expr key, List<Expr> domain, Consumer<Field> fill) {
    Field field = memory.computeIfAbsent(key, unused -> build.field(domain));
    if (filled.add(key)) {
      fill.accept(field);
    }
    return field;
  }

  private void tabulate(Expr e, Field field) {
    before(field.domain(), site -> site.store(field, site.value(e)));
  }

  /** Accumulates in the order of the elements, whatever the width of the vectors. */
  private void reduce(Expr e, Field result) {
    Space space = build.model().space();
    boolean sum = e.op() == Op.SUM || e.op() == Op.SPACE_MEAN;
    double start =
        sum ? 0 : e.op() == Op.SPACE_MIN ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    before(e.free(), site -> site.store(result, site.constant(start)));
    List<Expr> domain = new ArrayList<>(e.free());
    domain.addAll(e.op() == Op.SUM ? List.of(e.arg(0)) : space.variables());
    domain.sort(Comparator.comparing(Expr::op));
    Expr term =
        e.op() == Op.SUM ? e.arg(1) : sum ? Algebra.multiply(space.weight(), e.arg(0)) : e.arg(0);
    BinaryOperator<Value> combine =
        sum ? Value::plus : e.op() == Op.SPACE_MIN ? Value::min : Value::max;
    before(domain, site -> site.store(result, combine.apply(site.load(result), site.value(term))));
    if (e.op() == Op.SPACE_MEAN) {
      double cells =
          space.variables().stream()
              .mapToDouble(axis -> build.extent(axis) - (space.hasEdgeNodes() ? 1 : 0))
              .reduce(1, (a, b) -> a * b);
      before(e.free(), site -> site.store(result, site.load(result).over(site.constant(cells))));
    }
  }

  /** The argument of a spatial operator with its ghost cells filled, and where a site reads it. */
  Stencil.Patch patch(Site site, Expr operator) {
    Expr argument = operator.arg(0);
    if (argument.op() == Op.STATE && !Fluxes.isMarked(operator)) {
      Field state = inputs.states().apply(argument.name());
      Variable variable = build.model().variable(argument.name());
      return new Stencil.Patch(
          haloed(state, variable.boundary()), site.subscripts(argument.args()));
    }
    List<Expr> domain =
        Stream.concat(
                argument.free().stream().filter(v -> v.op() == Op.INDEX),
                build.model().space().variables().stream())
            .toList();
    if (Fluxes.isMarked(operator)) {
      Field flux =
          kept(
              operator,
              domain,
              into -> {
                tabulate(argument, into);
                Ghosts.close(this, into, build.model().space().axes().get((int) operator.value()));
              });
      return new Stencil.Patch(flux, site.subscripts(domain));
    }
    Field field = kept(Expr.of(Op.TABLE, argument), domain, into -> tabulate(argument, into));
    return new Stencil.Patch(haloed(field, operator.arg(1)), site.subscripts(domain));
  }

  private Field haloed(Field field, Expr boundary) {
    if (withGhosts.add(field)) {
      Ghosts.fill(this, field, boundary);
    }
    return field;
  }
}
