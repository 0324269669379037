// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.singledp.dp.Ticker;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final String ROOT = "io.github.singledp";
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages(ROOT);

    private static String[] packages(String names) {
        return Arrays.stream(names.split(" +", -1))
                .map(name -> name.replace("~", ROOT))
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ~.dp..                                | ~.dp.. com.fazecast.. org.slf4j..
            ~.simulator..                         | ~.simulator.. ~.dp..
            ~                                     | ~ com.fasterxml.jackson..
            ~.internal.model ~.internal.single    | ~ ~.internal.model ~.internal.single ~.dp
            ~.internal.events                     | ~ ~.internal.events ~.internal.model ~.internal.command
            ~.internal.elotech                    | ~ ~.internal.model ~.internal.elotech ~.dp
            ~.internal.command ~.internal.image ~.internal.control.. | ~ ~.internal.model ~.internal.command ~.internal.image ~.internal.control.. ~.dp ~.dp.master com.fasterxml.jackson.. org.slf4j..
            ~.profinet..                          | ~.profinet.. ~.dp com.sun.jna.. javax.xml.. org.w3c.. org.xml.. org.slf4j..
            ~.internal.wiring                     | ~.internal.wiring ~.profinet ~.profinet.gsdml ~.profinet.internal.net ~.internal.model ~.internal.image ~.internal.control.. ~.dp ~.dp.master ~.dp.line ~.dp.gsd org.apache.camel..
            ~.internal.sharing                    | ~ ~.internal.events ~.internal.sharing ~.internal.wiring ~.internal.model ~.internal.command ~.internal.image ~.internal.control.. ~.dp ~.dp.master ~.dp.line org.apache.camel.. org.slf4j..
            ~.camel                               | ~ ~.camel ~.internal.sharing ~.internal.wiring ~.internal.model ~.internal.command ~.internal.image ~.internal.control.. ~.dp ~.dp.master ~.dp.line org.apache.camel.. com.fasterxml.jackson.. org.slf4j..
            """)
    void eachPartUsesOnlyWhatItMay(String part, String allowed) {
        classes()
                .that()
                .resideInAnyPackage(packages(part))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(packages(allowed + " java.. org.jspecify.."))
                .check(PRODUCT);
    }

    /** From the bottom up. */
    private static final List<String> CONTROL_LAYERS = List.of(
            "clock", "channel", "eeprom", "polling", "outputs", "context", "write", "recovery", "session", "takeover");

    @Test
    void theControlCoresImportsRunOneWay() {
        String control = ROOT + ".internal.control";
        List<String> upwards = Stream.of(
                        Stream.of(packages("~.internal.model ~.internal.command ~.internal.image")),
                        CONTROL_LAYERS.stream().map(layer -> control + "." + layer),
                        Stream.of(control))
                .flatMap(names -> names)
                .toList();
        assertThat(PRODUCT.getPackage(control).getSubpackages()).hasSameSizeAs(CONTROL_LAYERS);
        for (int layer = 1; layer < upwards.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(upwards.subList(0, layer).toArray(String[]::new))
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(upwards.get(layer))
                    .check(PRODUCT);
        }
    }

    @Test
    void oneAdapterKnowsPaho() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.PahoSettings")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..paho..")
                .check(PRODUCT);
    }

    @Test
    void protocolLogicTakesItsTimeAsAnArgument() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        packages(
                                "~.dp.master ~.dp.telegram ~.profinet.. ~.internal.events ~.internal.control.. ~.internal.command ~.internal.image"))
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(Ticker.class, "system")
                .orShould()
                .callMethod(Thread.class, "sleep", long.class)
                .check(PRODUCT);
    }
}
