// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigurationTest {
    private static final String PLANT = """
            defaults: &usual {port: sim}
            controllers:
              - <<: *usual
                address: 5
                model: ssc
                name: Düse 1+2 & Kern
                allow: [on, 0x21]
            """;

    private final Faults faults = new Faults();

    @TempDir
    private Path folder;

    private Configuration read(byte[] content) throws IOException {
        return new Sources(List.of(Files.write(folder.resolve("plant.YML"), content)), null).read(faults);
    }

    static Stream<byte[]> savedFiles() {
        return Stream.of(
                PLANT.getBytes(UTF_8),
                ("\uFEFF" + PLANT.replace("\n", "\r\n")).getBytes(UTF_8),
                PLANT.replace("\n", "\r").getBytes(UTF_8),
                ("\uFEFF" + PLANT).getBytes(StandardCharsets.UTF_16LE),
                PLANT.getBytes(StandardCharsets.ISO_8859_1),
                ("# \uD83D\uDD25\n---\n" + PLANT.replace("\n", "  \n") + "---\n").getBytes(UTF_8),
                PLANT.replace("  ", "\u00A0\u00A0").replace(": ", ":\u00A0").getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedFiles")
    void textIsTakenAsTypedHoweverTheFileIsSaved(byte[] content) throws IOException {
        Map<String, Stated> options = read(content).plant().controllers().get(0).options();

        assertThat(faults.lines()).isEmpty();
        assertThat(Stream.of("port", "name", "allow")
                        .map(name -> options.get(name).text()))
                .containsExactly("sim", "Düse 1+2 & Kern", "on,0x21");
    }

    @Test
    void inARouteFileANoBreakSpaceIsText() throws IOException {
        assertThat(read("- from:\n    uri: direct:a\n    steps:\n      - log: Temp:\u00A0high".getBytes(UTF_8))
                        .routeFiles())
                .hasSize(1);
        assertThat(faults.lines()).isEmpty();
    }

    @Test
    void aCommentThatCutsANameIsPointedOut() throws IOException {
        read(PLANT.replace("& Kern", "#7").getBytes(UTF_8));

        assertThat(faults.lines()).singleElement().asString().contains(":6: warning: YAML takes a #");
    }

    static Stream<Arguments> runaways() {
        String laughs = IntStream.range(1, 30)
                .mapToObj(level -> "- &a%d [%s]\n".formatted(level, ("*a" + (level - 1) + ",").repeat(9)))
                .collect(Collectors.joining("", "- &a0 [x]\n", ""));
        String chain = IntStream.range(1, 200)
                .mapToObj(level -> "- &a%d [*a%d]\n".formatted(level, level - 1))
                .collect(Collectors.joining("", "- &a0 [x]\n", ""));
        return Stream.of(
                Arguments.of(laughs, "aliases"),
                Arguments.of(chain, "nested"),
                Arguments.of("controllers: &a [*a]", "no anchor"),
                Arguments.of("[".repeat(500_000), "nested"),
                Arguments.of("#".repeat((1 << 20) + 1), "larger than 1 MiB"),
                Arguments.of("controllers: [" + "{},".repeat(1001) + "]", "more than 1000"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("runaways")
    void whatIsPastALimitIsRefused(String text, String cause) throws IOException {
        Configuration files = read(text.getBytes(UTF_8));

        assertThat(faults.lines()).singleElement().asString().contains(cause);
        assertThat(files.routeFiles()).isEmpty();
    }

    @Test
    void whateverIsTypedGivesFaultsOnLinesOfTheFileAndNothingElse() {
        Random random = new Random(1);
        String alphabet = " \t\n:,-#&*!{}[]'\"\\|>%@?<\u00A0\u0000\uD83Dé5";
        for (int round = 0; round < 3000; round++) {
            StringBuilder text =
                    new StringBuilder(PLANT + "users: {a: {token: x}}\ncamel: {main: {name: x}}\nmqtt: {url: x}\n");
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at, at + random.nextInt(3), String.valueOf(alphabet.charAt(random.nextInt(alphabet.length()))));
            }
            Faults found = new Faults();
            Configuration.of(List.of(new SourceFile("p", text.toString())), null, found)
                    .routeFiles()
                    .forEach(RouteFile::parts);

            assertThat(found.lines()).as(text.toString()).allMatch(line -> line.matches("p:([1-9]|1[0-5]): .+"));
        }
    }
}
