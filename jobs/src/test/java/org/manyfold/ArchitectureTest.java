package org.manyfold;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;
import org.manyfold.study.Study;

class ArchitectureTest {
  @Test
  void packagesFormNoCycles() {
    JavaClasses classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.manyfold");
    assertThat(classes.contain(Study.class)).isTrue();
    SlicesRuleDefinition.slices()
        .matching("org.manyfold.(*)..")
        .should()
        .beFreeOfCycles()
        .check(classes);
  }
}
