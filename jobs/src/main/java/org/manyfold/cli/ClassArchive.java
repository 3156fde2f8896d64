package org.manyfold.cli;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Saves the classes that a command has loaded, so that the JVM starts it faster next time. */
final class ClassArchive {
  private ClassArchive() {}

  /** Does nothing unless the launcher names a file, which it does while there is none. */
  static void save(Console console) {
    String name = System.getProperty("manyfold.archive");
    if (name == null || console.out().checkError()) {
      return;
    }
    File draft = new File(name + "." + ProcessHandle.current().pid());
    try {
      // The JVM announces the dump there.
      new FileOutputStream(FileDescriptor.out).close();
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new javax.management.ObjectName("com.sun.management:type=DiagnosticCommand"),
              "vmCds",
              new Object[] {new String[] {"dynamic_dump", "\"" + draft + "\""}},
              new String[] {String[].class.getName()});
      Files.move(draft.toPath(), Path.of(name), StandardCopyOption.ATOMIC_MOVE);
    } catch (javax.management.JMException | IOException | RuntimeException unsupported) {
      draft.deleteOnExit();
    }
  }
}
