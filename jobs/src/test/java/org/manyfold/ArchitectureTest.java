package org.manyfold;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.manyfold.study.Study;

class ArchitectureTest {
  private static final ArchRule NO_CYCLES =
      SlicesRuleDefinition.slices().matching("org.manyfold.(**)").should().beFreeOfCycles();

  @Test
  void packagesFormNoCycles() {
    JavaClasses classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.manyfold");
    assertThat(classes.contain(Study.class)).isTrue();
    NO_CYCLES.check(classes);
  }

  @Test
  void aCycleBetweenAPackageAndItsSubpackageCounts(@TempDir Path folder) throws IOException {
    Path outer =
        Files.writeString(
            folder.resolve("A.java"),
            "package org.manyfold.a; public class A { org.manyfold.a.b.B b; }");
    Path inner =
        Files.writeString(
            folder.resolve("B.java"),
            "package org.manyfold.a.b; public class B { org.manyfold.a.A a; }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-d",
                    folder.toString(),
                    outer.toString(),
                    inner.toString()))
        .isZero();
    assertThat(NO_CYCLES.evaluate(new ClassFileImporter().importPath(folder)).hasViolation())
        .isTrue();
  }
}
