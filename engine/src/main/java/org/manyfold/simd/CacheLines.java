package org.manyfold.simd;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.function.ToIntFunction;

/**
 * Tells where in an array of doubles or longs a cache line starts. The JVM aligns arrays to 8 bytes
 * only, and a vector that straddles two lines takes two accesses.
 *
 * <p>This reads the low bits of a reference, and writes nothing. A wrong answer costs only speed.
 */
final class CacheLines {
  static final int ELEMENTS = 8;

  private static final int BYTES = ELEMENTS * Long.BYTES;
  private static final int HEADER_BYTES = 16;
  private static final ToIntFunction<Object[]> LOW_BITS = reader();

  /** The bytes that one unit of a reference stands for, or 0 if that is unknown. */
  private static final int SCALE = scale();

  private CacheLines() {}

  /** The first element that starts a line, until the garbage collector moves the array. */
  static int firstAligned(Object[] holderOfArray) {
    int address = LOW_BITS.applyAsInt(holderOfArray) * SCALE;
    return Math.floorMod(-address - HEADER_BYTES, BYTES) / Long.BYTES;
  }

  /**
   * Arrays that are made one after the other lie side by side, unless a thread's space runs out.
   */
  private static int scale() {
    int oneLine = (BYTES - HEADER_BYTES) / Long.BYTES;
    Object[] first = new Object[1];
    Object[] second = new Object[1];
    for (int attempt = 0; attempt < 3; attempt++) {
      first[0] = new long[oneLine];
      second[0] = new long[oneLine];
      int distance = LOW_BITS.applyAsInt(second) - LOW_BITS.applyAsInt(first);
      if (distance == BYTES || distance == BYTES / Long.BYTES) {
        return BYTES / distance;
      }
    }
    return 0;
  }

  private static ToIntFunction<Object[]> reader() {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      long position = type.getField("ARRAY_OBJECT_BASE_OFFSET").getInt(null);
      MethodType signature = MethodType.methodType(int.class, Object.class, long.class);
      MethodHandle getInt =
          MethodHandles.lookup().findVirtual(type, "getInt", signature).bindTo(instance.get(null));
      return holder -> read(getInt, holder, position);
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      return holder -> 0;
    }
  }

  private static int read(MethodHandle getInt, Object holder, long position) {
    try {
      return (int) getInt.invokeExact(holder, position);
    } catch (Error fatal) {
      throw fatal;
    } catch (Throwable denied) {
      return 0;
    }
  }
}
