// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses COMMAND_LINE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackagesOf(Main.class);

    /** Each has one interface, and the records that this hands out. The last row is for all other commands. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            check..*|commands.Check.*                                ; tools.Probe|control.context.Findings
            commands.(Profinet)?Scan.*                               ; tools.ModelCandidate
            (backup|recipe)..*|commands.(Backup|Restore|Recipe).*    ; tools.ParameterCatalog|model.Parameter|image.ZoneParameter
            (?!check|commands.(Check|Scan)).*                        ; tools.ParameterCatalog|model.Parameter|image.ZoneParameter|tools.SideEffects
            """)
    void eachCommandUsesOnlyItsInterfaceToTheComponent(String part, String allowed) {
        noClasses()
                .that()
                .haveNameMatching("io.github.singledp.cli.(" + part + ")")
                .should()
                .dependOnClassesThat(resideInAPackage("io.github.singledp.internal..")
                        .and(not(nameMatching("io.github.singledp.internal.(" + allowed + ")(\\$.*)?"))))
                .check(COMMAND_LINE);
    }
}
