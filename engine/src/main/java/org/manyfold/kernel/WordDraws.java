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
import org.manyfold.random.Variates;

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
  public void addTo(Routine routine, boolean second) {
    if (!rowByRow) {
      routine.addRowByRow(passes(new Stage(build, routine, Inputs.NONE)));
    }
  }

  @Override
  public List<Pass> rowPasses(Stage stage) {
    return rowByRow ? passes(stage) : List.of();
  }

  /**
   * Two short loops rather than one long one, so that the processor overlaps more of their rounds.
   */
  private List<Pass> passes(Stage stage) {
    List<Expr> domain = source.domain();
    Site drawing = stage.site(new Pass(build.loops(domain)), domain);
    drawing.store(words, generator.next(drawing.pass()));
    Site shaping = stage.site(new Pass(build.loops(domain)), domain);
    if (source.kind() == Source.Kind.UNIFORM) {
      shaping.store(variates, Variates.uniform(shaping.load(words)));
    } else {
      Variates.storeNormal(shaping.pass(), shaping.address(variates), shaping.load(words));
    }
    return List.of(drawing.pass(), shaping.pass());
  }

  @Override
  public Value value(Site site, Expr reference) {
    return rowByRow ? site.load(variates) : site.load(variates, reference);
  }
}
