package org.manyfold.figure;

import java.util.List;
import org.manyfold.folder.RowSelection;
import org.manyfold.folder.TableRow;

/** Gathers the rows of one quantity or record, and then makes its figures. */
interface FigureBuilder {
  void add(TableRow row);

  List<Figure> finish();

  /** The rows that it has to see. It may be given others too. */
  default RowSelection selection() {
    return RowSelection.ALL;
  }
}
