package org.manyfold.kernel;

import java.util.List;
import org.manyfold.expr.Expr;
import org.manyfold.lanes.Pass;
import org.manyfold.lanes.Routine;
import org.manyfold.lanes.Value;
import org.manyfold.lower.Build;
import org.manyfold.lower.Field;
import org.manyfold.lower.Inputs;
import org.manyfold.lower.Site;
import org.manyfold.lower.Stage;
import org.manyfold.model.Source;
import org.manyfold.random.LaneGenerator;

/** Makes each variate from one word of the generator, in the order of the elements. */
final class WordDraws implements Draws {
  private final Build build;
  private final Source source;
  private final boolean rowByRow;
  private final LaneGenerator generator;
  private final Field variates;

  /** The random bits for one row of the variates. */
  private final Field words;

  /**
   * Reserves the memory.
   *
   * @param rowByRow whether each row is used up before the next is drawn, so that one row will do
   */
  WordDraws(Build build, Source source, boolean rowByRow) {
    this.build = build;
    this.source = source;
    this.rowByRow = rowByRow;
    generator =
        new LaneGenerator(build.layout(), !build.isUnrolled() && !source.domain().isEmpty());
    List<Expr> domain = source.domain();
    List<Expr> row = domain.subList(Math.max(0, domain.size() - 1), domain.size());
    variates = build.packed(rowByRow ? row : domain);
    words = build.words(row);
    build.layout().label(variates.buffer(), "variate of " + source.name());
    build.layout().label(words.buffer(), "random word of " + source.name());
    generator.label(build.layout(), "generator of " + source.name());
  }

  @Override
  public Source source() {
    return source;
  }

  @Override
  public LaneGenerator generator() {
    return generator;
  }

  @Override
  public void addStart(Routine routine) {
    if (rowByRow) {
      routine.add(drawing(new Stage(build, routine, Inputs.NONE), words.domain()));
    }
  }

  /**
   * Two short loops rather than one long one, so that the processor overlaps more of their rounds.
   */
  @Override
  public void addTo(Routine routine, boolean second) {
    if (!rowByRow) {
      Stage stage = new Stage(build, routine, Inputs.NONE);
      routine.addRowByRow(List.of(drawing(stage, source.domain()), shaping(stage)));
    }
  }

  /** Each word waits for the one before, so those of the next row are drawn alongside the step. */
  @Override
  public List<Pass> rowPasses(Stage stage) {
    if (!rowByRow) {
      return List.of();
    }
    stage.alongside(source.domain(), this::draw);
    return List.of(shaping(stage));
  }

  private void draw(Site site) {
    site.store(words, generator.next(site.pass()));
  }

  private Pass drawing(Stage stage, List<Expr> domain) {
    Site site = stage.site(new Pass(build.loops(domain)), domain);
    draw(site);
    return site.pass();
  }

  private Pass shaping(Stage stage) {
    Site site = stage.site(new Pass(build.loops(source.domain())), source.domain());
    source.distribution().storeStandard(site.pass(), site.address(variates), site.load(words));
    return site.pass();
  }

  @Override
  public Value value(Site site, Expr reference) {
    return rowByRow ? site.load(variates) : site.load(variates, reference);
  }
}
