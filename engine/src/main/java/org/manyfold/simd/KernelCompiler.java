package org.manyfold.simd;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;

/** Compiles generated source with Janino, and keeps recent classes so that they stay warm. */
final class KernelCompiler {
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
    try {
      SimpleCompiler compiler = new SimpleCompiler();
      compiler.setParentClassLoader(Kernel.class.getClassLoader());
      compiler.cook(source);
      Class<?> compiled = compiler.getClassLoader().loadClass(ClassWriter.CLASS_NAME);
      compiled.getField("lookups").set(null, lookups);
      return compiled.asSubclass(Kernel.class).getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("generated code did not compile: " + e.getMessage(), e);
    }
  }
}
