// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.internal.control.Transitions;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ParameterTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference tables come from the code. With {@code -Ddocs.update} this test writes them. */
class ReferenceDocsTest {
    private static synchronized void assertCurrent(String page, String section, String table) throws IOException {
        Path file = Path.of("..", "docs", page);
        String text = Files.readString(file);
        String start = "<!-- generated: " + section + " -->\n";
        assertThat(text).contains(start);
        int from = text.indexOf(start) + start.length();
        String current = text.substring(0, from) + table + text.substring(text.indexOf("<!-- end -->", from));
        if (Boolean.getBoolean("docs.update")) {
            Files.writeString(file, current);
        }
        assertThat(Files.readString(file))
                .as("%s is stale; see docs/development.md", page)
                .isEqualTo(current);
    }

    private static String row(Stream<String> cells) {
        return cells.collect(Collectors.joining(" | ", "| ", " |\n"));
    }

    private static String table(List<String> head, Stream<Stream<String>> rows) {
        return row(head.stream())
                + row(head.stream().map(cell -> "---"))
                + rows.map(ReferenceDocsTest::row).collect(Collectors.joining());
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssc sbc sbc-t", "r2400 r2500 r4000"})
    void parameters(String family) throws IOException {
        List<String> names = List.of(family.split(" ", -1));
        List<ParameterTable> tables =
                names.stream().map(name -> Models.named(name).parameters()).toList();
        Map<String, Parameter> all = new TreeMap<>();
        tables.forEach(each ->
                each.all().forEach(parameter -> all.put(parameter.hexCode() + parameter.name(), parameter)));
        List<String> head = Stream.of(List.of("Code", "Name"), names, List.of("Meaning"))
                .flatMap(List::stream)
                .toList();
        assertCurrent(
                "parameters.md",
                family,
                table(
                        head,
                        all.values().stream()
                                .map(parameter -> Stream.of(
                                                Stream.of(parameter.hexCode(), "`" + parameter.name() + "`"),
                                                tables.stream()
                                                        .map(each -> each.find(parameter.name())
                                                                .map(found -> found.writable() ? "rw" : "r")
                                                                .orElse("")),
                                                Stream.of(parameter.description()
                                                        + (parameter.deviceWide() ? " (device-wide)" : "")
                                                        + Map.of(
                                                                        Parameter.Role.MOULD,
                                                                        " (recipe)",
                                                                        Parameter.Role.CALIBRATION,
                                                                        " (calibration)")
                                                                .getOrDefault(parameter.role(), "")))
                                        .flatMap(cells -> cells))));
    }

    @Test
    void withinAModelNoNameAndNoCodeIsUsedTwice() {
        assertThat(Models.all()).hasSize(6).allSatisfy(model -> {
            assertThat(model.parameters().all()).extracting(Parameter::code).doesNotHaveDuplicates();
            assertThat(model.parameters().all())
                    .extracting(parameter -> parameter.name().toLowerCase(Locale.ROOT))
                    .doesNotHaveDuplicates();
        });
    }

    static JsonNode metadata() throws IOException {
        return new ObjectMapper()
                .readTree(SingleDpComponent.class.getResource("/META-INF/io/github/singledp/camel/singledp.json"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"common", "consumer", "producer", "advanced"})
    void options(String group) throws IOException {
        assertCurrent(
                "component.md",
                group,
                table(
                        List.of("Option", "Type", "Default", "Description"),
                        metadata().get("properties").properties().stream()
                                .filter(option -> option.getValue().has("configurationClass")
                                        && option.getValue()
                                                .get("group")
                                                .asText()
                                                .startsWith(group))
                                .map(option -> Stream.of(
                                        "`" + option.getKey() + "`",
                                        option.getValue().get("type").asText(),
                                        defaultOf(option.getValue()),
                                        option.getValue().get("description").asText()))));
    }

    /** The generator gives every boolean the default false, even one that may be left unset. */
    private static String defaultOf(JsonNode option) {
        return option.get("javaType").asText().equals(Boolean.class.getName())
                ? ""
                : option.path("defaultValue").asText();
    }

    @Test
    void settings() throws IOException {
        assertCurrent(
                "plant-file.md",
                "settings",
                table(
                        List.of("Setting", "Default", "Meaning"),
                        Setting.all().stream()
                                .map(setting -> Stream.of(
                                        "`" + setting.name() + "`",
                                        setting.byDefault().isEmpty() ? "" : "`" + setting.byDefault() + "`",
                                        setting.description()))));
    }

    @Test
    void headers() throws IOException {
        assertCurrent(
                "component.md",
                "headers",
                table(
                        List.of("Header", "Set by", "Type", "Description"),
                        metadata().get("headers").properties().stream()
                                .map(header -> Stream.of(
                                        "`" + header.getKey() + "`",
                                        header.getValue().get("group").asText().replace("common", "both"),
                                        header.getValue().get("javaType").asText(),
                                        header.getValue().get("description").asText()))));
    }

    @Test
    void dependency() throws IOException {
        assertCurrent("platforms.md", "dependency", """
                ```xml
                <dependency>
                  <groupId>io.github.singledp</groupId>
                  <artifactId>camel-profibus-single</artifactId>
                  <version>%s</version>
                </dependency>
                ```
                """.formatted(
                        metadata().at("/component/version").asText()));
    }

    @Test
    void everyOptionIsDescribed() throws IOException {
        for (String kind : List.of("componentProperties", "properties")) {
            assertThat(metadata().get(kind))
                    .hasSizeGreaterThan(40)
                    .allMatch(option -> option.path("description").asText().length() > 20);
        }
    }

    @Test
    void stages() throws IOException {
        assertCurrent(
                "architecture.md",
                "stages",
                Transitions.LEGAL.stream()
                        .map(each -> "    %s --> %s: %s\n"
                                .formatted(
                                        each.from().getSimpleName(), each.to().getSimpleName(), each.when()))
                        .collect(Collectors.joining("", "```mermaid\nstateDiagram-v2\n", "```\n")));
    }
}
