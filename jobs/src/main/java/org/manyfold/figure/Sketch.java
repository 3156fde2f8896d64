package org.manyfold.figure;

import java.util.List;
import org.manyfold.store.Line;

/** Gathers the rows of one quantity or record, and then makes its figures. */
interface Sketch {
  void add(Line row);

  List<Figure> finish();
}
