package org.manyfold.cli;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.completer.StringsCompleter;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.manyfold.input.InputException;
import org.manyfold.input.Limits;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.TextFiles;
import org.manyfold.sql.SqlSession;
import org.manyfold.study.Table;

/** Answers statements that end in semicolons, as they are typed or piped in. */
record SqlPrompt(SqlSession session, AnswerFormat format, Console console) {
  /** Quoted text, a comment, or a semicolon outside both. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)'(?:\\\\.|[^'\\\\]++)*+(?:'|\\z)|\"(?:\\\\.|[^\"\\\\]++)*+(?:\"|\\z)|`[^`]*+(?:`|\\z)|--[^\n"
              + "]*+|/\\*.*?(?:\\*/|\\z)|;");

  void run() throws IOException {
    if (console.isInteractive()) {
      converse();
    } else {
      answerAll(
          TextFiles.read(console.in(), SourceLocation.of("standard input"), Limits.STUDY_BYTES)
              + "\n;");
    }
  }

  private void converse() throws IOException {
    List<String> tables = session.tables().stream().map(Table::label).toList();
    console.note(
        "Tables: "
            + String.join(", ", tables)
            + ". End a query with a semicolon; quit or Ctrl-D leaves.");
    try (Terminal terminal = TerminalBuilder.builder().dumb(true).build()) {
      LineReader reader =
          LineReaderBuilder.builder()
              .terminal(terminal)
              .completer(new StringsCompleter(tables))
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .build();
      String pending = "";
      while (true) {
        try {
          String line = reader.readLine(pending.isBlank() ? "sql> " : "...> ");
          if (line.matches("(?i)\\s*(quit|exit|\\\\q)\\s*;?\\s*")) {
            return;
          }
          pending = answerAll(pending + line + "\n");
        } catch (InputException e) {
          console.note(String.valueOf(e.getMessage()));
          pending = "";
        } catch (UserInterruptException e) {
          pending = "";
        } catch (EndOfFileException e) {
          return;
        }
      }
    }
  }

  /** Returns what follows the last complete statement. */
  private String answerAll(String text) {
    int start = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      if (token.group().equals(";")) {
        String statement = text.substring(start, token.start());
        if (!statement.replaceAll("--.*", "").isBlank()) {
          format.print(session, statement, console);
        }
        start = token.end();
      }
    }
    return text.substring(start);
  }
}
