package org.manyfold.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The pages under docs. */
public final class Manual {
  private Manual() {}

  public static String page(String name) throws IOException {
    return Files.readString(Path.of("../docs", name));
  }

  public static String section(String page, String heading) throws IOException {
    return Stream.of(page(page).split("(?m)^## "))
        .filter(section -> section.startsWith(heading + "\n"))
        .findFirst()
        .orElseThrow();
  }
}
