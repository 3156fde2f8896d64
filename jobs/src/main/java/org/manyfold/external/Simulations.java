package org.manyfold.external;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.manyfold.api.Simulation;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;
import org.manyfold.study.StudySource;

/** Loads a user's class. */
public final class Simulations {
  private static final int CLASS_TAG = 7;

  private Simulations() {}

  /** The present class loader with some jars added. */
  public static ClassLoader loader(List<Path> jars) throws IOException {
    ClassLoader parent =
        requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Simulation.class.getClassLoader());
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars) {
      if (!Files.isRegularFile(jar)) {
        throw SourceLocation.of("--jar " + jar)
            .error("no such file. Check the path, and the folder you are in.");
      }
      urls.add(jar.toUri().toURL());
    }
    return urls.isEmpty() ? parent : new URLClassLoader(urls.toArray(URL[]::new), parent);
  }

  static Constructor<? extends Simulation> constructor(String className, ClassLoader loader) {
    SourceLocation location = SourceLocation.of("--class " + Words.printable(className));
    try {
      Constructor<? extends Simulation> constructor =
          Class.forName(className, true, loader).asSubclass(Simulation.class).getConstructor();
      constructor.newInstance();
      return constructor;
    } catch (ClassNotFoundException e) {
      throw location.error(
          "no such class. Give its name with its package, and its jar with --jar.");
    } catch (ClassCastException e) {
      throw location.error(
          "this class is no simulation. Let it implement " + Simulation.class.getName() + ".");
    } catch (InvocationTargetException | LinkageError e) {
      throw location.error(
          "this class cannot be set up ("
              + requireNonNullElse(e.getCause(), e)
              + "). Mend it, and give every jar it needs with --jar.");
    } catch (ReflectiveOperationException e) {
      throw location.error(
          "this class cannot be instantiated. Make it public, with a public constructor without"
              + " arguments.");
    }
  }

  /** What a study needs to know of a class. */
  public static StudySource.External describe(String className, ClassLoader loader)
      throws IOException {
    try {
      Simulation simulation = constructor(className, loader).newInstance();
      return new StudySource.External(
          className,
          checksum(className, loader),
          List.copyOf(simulation.measures()),
          List.copyOf(simulation.outcomes()));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("a second instance of " + className + " failed", e);
    }
  }

  /** Of the class and of all that it reaches in its own jar, so that other edits change nothing. */
  private static String checksum(String className, ClassLoader loader) throws IOException {
    String first = className.replace('.', '/') + ".class";
    String location = requireNonNull(loader.getResource(first)).toString();
    String home = location.substring(0, location.length() - first.length());
    SortedMap<String, byte[]> code = new TreeMap<>();
    Deque<String> open = new ArrayDeque<>(List.of(first));
    while (!open.isEmpty()) {
      String file = open.pop();
      URL url =
          code.containsKey(file) || file.startsWith("org/manyfold/api/")
              ? null
              : loader.getResource(file);
      if (url != null && (file.equals(first) || url.toString().startsWith(home))) {
        URLConnection connection = url.openConnection();
        connection.setUseCaches(false);
        try (InputStream in = connection.getInputStream()) {
          byte[] bytes = in.readAllBytes();
          code.put(file, bytes);
          mentionedClasses(bytes).forEach(name -> open.push(name + ".class"));
        }
      }
    }
    CRC32C checksum = new CRC32C();
    code.values().forEach(checksum::update);
    return Long.toHexString(checksum.getValue());
  }

  /** From the constant pool, as section 4.4 of the JVM specification lays it out. */
  private static List<String> mentionedClasses(byte[] classFile) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
    in.skipNBytes(8);
    String[] texts = new String[in.readUnsignedShort()];
    List<Integer> classes = new ArrayList<>();
    for (int entry = 1; entry < texts.length; entry++) {
      int tag = in.readUnsignedByte();
      switch (tag) {
        case 1 -> texts[entry] = in.readUTF();
        case CLASS_TAG -> classes.add(in.readUnsignedShort());
        case 5, 6 -> {
          in.skipNBytes(8);
          entry++;
        }
        case 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        default -> in.skipNBytes(4);
      }
    }
    return classes.stream().map(entry -> texts[entry]).toList();
  }
}
