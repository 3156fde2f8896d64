package org.manyfold.simd;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;

/** Compiles generated source with Janino, and keeps recent classes so that they stay warm. */
public final class KernelCompiler {
  private static final int KEPT = 64;
  private static final Map<String, Kernel> RECENT = new LinkedHashMap<>(KEPT, 0.75f, true);

  private KernelCompiler() {}

  static synchronized Kernel load(String source, int[] lookups) {
    Kernel kernel =
        RECENT.computeIfAbsent(source + Arrays.toString(lookups), key -> compile(source, lookups));
    if (RECENT.size() > KEPT) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    return kernel;
  }

  private static Kernel compile(String source, int[] lookups) {
    Kernel kernel = instantiate(source, ClassWriter.CLASS_NAME, Kernel.class);
    try {
      kernel.getClass().getField("lookups").set(null, lookups);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("generated code lacks its lookups", e);
    }
    return kernel;
  }

  /** An object of the class with this name in a source. */
  public static <T> T instantiate(String source, String name, Class<T> base) {
    try {
      SimpleCompiler compiler = new SimpleCompiler();
      compiler.setParentClassLoader(base.getClassLoader());
      compiler.cook(source);
      return compiler
          .getClassLoader()
          .loadClass(name)
          .asSubclass(base)
          .getConstructor()
          .newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("generated code did not compile: " + e.getMessage(), e);
    }
  }
}
