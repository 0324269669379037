// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.cli.InProcess;
import io.github.singledp.profinet.Discovery;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** What a script's author writes against. */
@Isolated("check has a watchdog of 2 s, which the programs that other tests launch could stall its bus for")
class CommandLineNamesTest {
    private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z][\\w-]*) ");
    /** An option's line of the help, up to its description. */
    private static final Pattern OPTION = Pattern.compile("(?m)^ {2,6}(-[\\w-]+(?:, -[\\w-]+)*)");

    private static final ObjectMapper JSON = new ObjectMapper();

    private static final String ZONE =
            " --port sim --address 9 --model r4000 --zones 2 -o replyTimeout=" + Launched.TIMEOUT.toMillis();
    /** Each command that prints JSON, with arguments that bring out its fields. */
    private static final List<String> JSON_COMMANDS = List.of(
            "scan --json --port sim --reply-timeout 10",
            "gsd --json src/test/resources/made-up.gsd",
            "gsd --json src/test/resources/made-up-gsdml.xml",
            "check --json --yes --port sim --address 5 --model ssc",
            "parameters --json ssc",
            "read --json setpoint1 --zone 1" + ZONE,
            "read --json setpoint1 xpHeating --zone 1" + ZONE,
            "write --json xpHeating 4 --zone 1" + ZONE,
            "action --json abortAutotune --zone 1" + ZONE,
            "watch --json --count 1" + ZONE,
            "backup" + ZONE);

    private static JsonNode json(String arguments) throws IOException {
        return JSON.readTree(InProcess.output(arguments));
    }

    private static List<String> found(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(match -> match.group(1)).toList();
    }

    @Test
    void commandsAndFlags() throws IOException {
        Names names = new Names();
        String help = InProcess.output("--help");
        addFlags(names, "singledp", help);
        for (String command : found(COMMAND, help.substring(help.indexOf("Commands:")))) {
            addFlags(names, command, InProcess.output(command + " --help"));
        }
        names.assertListedIn("flags");
    }

    private static void addFlags(Names names, String command, String help) {
        for (String spellings : found(OPTION, help)) {
            for (String flag : spellings.split(", ", -1)) {
                names.add(command + " " + flag);
            }
        }
    }

    @Test
    void jsonOutput() throws IOException {
        Names names = new Names();
        List<CompletableFuture<String>> outputs = JSON_COMMANDS.stream()
                .map(arguments -> CompletableFuture.supplyAsync(
                        () -> InProcess.output(arguments), task -> new Thread(task).start()))
                .toList();
        for (int i = 0; i < outputs.size(); i++) {
            names.addFields(
                    JSON_COMMANDS.get(i).split(" ", 2)[0],
                    JSON.readTree(outputs.get(i).join()),
                    "parameters");
        }
        // Without root there is no PROFINET, so this is the list that scan prints there.
        names.addFields("scan on PROFINET", JSON.valueToTree(List.of(new Discovery.Device("a", "b", "c", 1, 2, "d"))));
        names.assertListedIn("output");
    }

    @Test
    void parameters() throws IOException {
        Names names = new Names();
        for (String model : ComponentNamesTest.MODELS) {
            json("parameters --json " + model)
                    .forEach(parameter ->
                            names.add(model + " " + parameter.get("name").asText()));
        }
        names.assertListedIn("parameters");
    }
}
