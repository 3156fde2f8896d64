package org.manyfold.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds what a list of the language may have forgotten. */
public final class Implementations {
  private Implementations() {}

  /** The classes of the engine that implement an interface. */
  public static List<Class<?>> of(Class<?> seam) throws IOException, ClassNotFoundException {
    Path root = Path.of("target/classes");
    List<Class<?>> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        String name =
            root.relativize(file).toString().replace(".class", "").replaceAll("[/\\\\]", ".");
        Class<?> type = Class.forName(name, false, seam.getClassLoader());
        if (seam.isAssignableFrom(type) && !type.isInterface()) {
          found.add(type);
        }
      }
    }
    return found;
  }
}
