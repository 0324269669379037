// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.ValidationMessage;
import io.github.singledp.service.Validation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** With {@code -Ddocs.update} this test writes the schema. */
class PlantSchemaTest {
    private static final Path VERSION_1 = Path.of("src/test/resources/plant-version-1.yaml");

    private static Set<ValidationMessage> complaintsOfAnEditor(String yaml) throws IOException {
        return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                .getSchema(PlantSchema.text())
                .validate(new ObjectMapper()
                        .valueToTree(new Load(LoadSettings.builder().build()).loadFromString(yaml)));
    }

    private static List<String> faultsOf(String yaml) {
        Faults faults = new Faults();
        Validation.check(Configuration.of(List.of(new SourceFile("plant.yaml", yaml)), null, faults), faults);
        return faults.lines();
    }

    @Test
    void theSchemaInTheManualIsCurrent() throws IOException {
        Path file = Path.of("../docs/plant.schema.json");
        if (Boolean.getBoolean("docs.update")) {
            Files.writeString(file, PlantSchema.text());
        }
        assertThat(file).as("stale; see docs/development.md").hasContent(PlantSchema.text());
    }

    static Stream<String> goodFiles() throws IOException {
        Pattern example = Pattern.compile("(?s)```yaml\n((?:defaults|controllers):.*?)```");
        String manual = Files.readString(Path.of("../README.md")) + Files.readString(Path.of("../docs/plant-file.md"));
        assertThat(example.matcher(manual).results()).hasSize(2);
        return Stream.concat(
                example.matcher(manual).results().map(found -> found.group(1)),
                Stream.of(Files.readString(VERSION_1), Files.readString(Path.of("../examples/routes/plant.yaml"))));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("goodFiles")
    void theFirstFormatAndTheExamplesPassBothChecks(String yaml) throws IOException {
        assertThat(faultsOf(yaml)).isEmpty();
        assertThat(complaintsOfAnEditor(yaml)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "keepDays,keepDay",
        "'keepDays: 90','keepDays: 0'",
        "r4000,r400",
        "readOnly,readonly",
        "database],databse]",
        "'zones: 8','zones: many'",
        "token,tokn"
    })
    void aSlipFailsBoth(String right, String wrong) throws IOException {
        String yaml = Files.readString(VERSION_1).replace(right, wrong);

        assertThat(faultsOf(yaml)).isNotEmpty();
        assertThat(complaintsOfAnEditor(yaml)).isNotEmpty();
    }
}
