package org.manyfold.figure;

import org.manyfold.store.Line;
import java.util.List;

/** Gathers the rows of one quantity or record, and then makes its figures. */
interface Sketch {
  void add(Line row);

  List<Figure> finish();
}
