package org.manyfold.frontend;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.manyfold.input.Words;
import org.manyfold.study.Study;
import org.manyfold.study.Table;

/** Refuses names that would collide as columns, which SQL compares without regard to case. */
final class ColumnNames {
  private ColumnNames() {}

  static void check(ReadContext context, Study study) {
    for (Table table :
        Stream.concat(study.tables().stream(), Stream.of(Table.VERIFICATION)).toList()) {
      Map<String, Table.Column> seen =
          new HashMap<>(Map.of("study", new Table.Column("study", Table.Type.TEXT, false)));
      for (Table.Column column : table.columns(study)) {
        Table.Column other = seen.putIfAbsent(column.name().toLowerCase(Locale.ROOT), column);
        if (other != null) {
          String users = column.namedByUser() ? column.name() : other.name();
          String taken = column.namedByUser() ? other.name() : column.name();
          boolean measure = table == Table.RUNS && context.measures.has(users);
          context.diagnostics.add(
              (measure ? context.measures : context.names).place(users),
              Words.quote(users)
                  + " would clash with the column "
                  + Words.quote(taken)
                  + " in the results, as columns ignore case. Rename it, say to "
                  + users
                  + "_1.");
        }
      }
    }
  }
}
