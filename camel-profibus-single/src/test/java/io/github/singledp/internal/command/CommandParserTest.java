// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandParserTest {
    private static final Model SSC = Models.named("ssc");
    private static final String WRITE =
            "{\"write\": \"XPHEATING\",\r\n \"value\": \"5.5\", \"persist\": true, \"id\": \"ä7\", \"expires\": \"2026-12-20T11:16:00+01:00\"}";

    private final CommandParser parser = new CommandParser(SSC, 1, Permissions.ALL);

    private static ParsedCommand command(ParsedBody checked) {
        assertThat(checked).isInstanceOf(ParsedBody.Accepted.class);
        return ((ParsedBody.Accepted) checked).commands().get(0);
    }

    private List<CommandResult> rejection(Object body) {
        return ((ParsedBody.Rejected) parser.parse(body)).results();
    }

    @Test
    void everyKindOfBodyGivesTheSameOrder() throws IOException {
        Instant expires = Instant.parse("2026-12-20T10:16:00Z");
        ParsedCommand expected = new ParsedCommand(
                "ä7",
                "xpHeating",
                null,
                1,
                expires,
                new Operation.Write(SSC.parameters().get("0x40"), new BigDecimal("5.5"), true),
                false);
        Command typed =
                Command.write("0x40", 5.5f).inZone(1).persisted().withId("ä7").expiringAt(expires);
        List<Object> bodies = new ArrayList<>(List.of(
                WRITE,
                "\uFEFF" + WRITE,
                new ByteArrayInputStream(WRITE.getBytes(StandardCharsets.UTF_8)),
                new ObjectMapper().readTree(WRITE),
                Map.of(
                        "write",
                        "xpHeating",
                        "value",
                        5.5,
                        "persist",
                        "true",
                        "id",
                        "ä7",
                        "expires",
                        expires,
                        "zone",
                        "1"),
                typed,
                new Command[] {typed},
                new ObjectMapper().writeValueAsString(List.of(typed))));
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            bodies.addAll(List.of(WRITE.getBytes(charset), ("\uFEFF" + WRITE).getBytes(charset)));
        }
        assertThat(bodies)
                .allSatisfy(body -> assertThat(command(parser.parse(body))).isEqualTo(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                 | INVALID_COMMAND   | not valid JSON
            {'read':'on'                                       | INVALID_COMMAND   | line 1, column
            {'read':'on'} {'read':'on'}                        | INVALID_COMMAND   | not valid JSON
            {'write':'on','value':true,'value':false}          | INVALID_COMMAND   | Duplicate
            80                                                 | INVALID_COMMAND   | a command is an object
            null                                               | INVALID_COMMAND   | a command is an object
            {}                                                 | INVALID_COMMAND   | exactly one of
            {'read':'on','write':'on'}                         | INVALID_COMMAND   | exactly one of
            {'read':'on','address':6}                          | INVALID_COMMAND   | unknown key 'address'
            {'read':'on','value':1}                            | INVALID_COMMAND   | unknown key 'value'
            {'read':64}                                        | INVALID_COMMAND   | a name in quotes
            {'read':'on','zone':2}                             | INVALID_COMMAND   | 'zone' must be 1
            {'read':'on','id':[1]}                             | INVALID_COMMAND   | 'id' must be
            {'read':'on','expires':'2026-12-20T10:16:00'}      | INVALID_COMMAND   | with its offset
            {'write':'setpoint1'}                              | INVALID_COMMAND   | needs the key 'value'
            {'write':'setpoint1','value':null}                 | INVALID_COMMAND   | must be a number
            {'write':'setpoint1','value':true}                 | INVALID_COMMAND   | must be a number
            {'write':'setpoint1','value':'80,5'}               | INVALID_COMMAND   | such as 80.5
            {'write':'setpoint1','value':'NaN'}                | INVALID_COMMAND   | must be a number
            {'write':'on','value':2}                           | INVALID_COMMAND   | true or false
            {'write':'on','value':''}                          | INVALID_COMMAND   | true or false
            {'write':'coolDown','value':true,'persist':true}   | INVALID_COMMAND   | cannot be stored
            {'action':'clearErrors'}                           | INVALID_COMMAND   | autotune, abortAutotune, evacuate
            {'read':'setpiont1'}                               | UNKNOWN_PARAMETER | did you mean 'setpoint1'
            {'read':'0x88'}                                    | UNKNOWN_PARAMETER | singledp parameters ssc
            {'write':'temperature','value':1}                  | READ_ONLY         | can only be read
            {'write':'evacuating','value':true}                | READ_ONLY         | evacuate
            """)
    void badInputIsRefusedWithItsCause(String json, Reason reason, String message) {
        CommandResult result = rejection(json.replace('\'', '"')).get(0);
        assertThat(result.reason()).isEqualTo(reason);
        assertThat(result.message()).contains(message);
    }

    @Test
    void oneBadCommandStopsTheWholeBatchAndEachKeepsItsId() {
        assertThat(rejection(List.of(
                        Command.write("on", true).withId("a"),
                        Command.read("nothing").withId("b"))))
                .extracting(result -> result.id() + " " + result.reason())
                .containsExactly("a skipped", "b unknown-parameter");
    }

    @Test
    void theLimitsHoldExactlyAndAnEndlessStreamIsRefused() {
        String read = "{\"read\":\"on\"}";
        assertThat(command(parser.parse(read + " ".repeat(Bodies.MOST_BYTES - read.length())))
                        .isRead())
                .isTrue();
        assertThat(command(parser.parse(Collections.nCopies(2048, read).toString()))
                        .isRead())
                .isTrue();
        assertThat(rejection(read + " ".repeat(Bodies.MOST_BYTES)).get(0).message())
                .contains("1 MiB");
        assertThat(rejection(Collections.nCopies(2049, read).toString()).get(0).message())
                .contains("2,048");
        assertThat(rejection("[".repeat(100_000)).get(0).reason()).isEqualTo(Reason.INVALID_COMMAND);
        assertThat(rejection(Collections.nCopies(200_000, "[]").toString())
                        .get(0)
                        .message())
                .contains("holds too much");
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return ' ';
            }

            @Override
            public int read(byte[] buffer, int offset, int length) {
                Arrays.fill(buffer, offset, offset + length, (byte) ' ');
                return length;
            }
        };
        assertThat(rejection(endless).get(0).message()).contains("1 MiB");
    }

    @Test
    void aBareValueCannotNameAnotherParameter() {
        assertThat(command(parser.parseValue(" 80.5\r\n", "setpoint1", null)).describe())
                .isEqualTo("write setpoint1=80.5 zone 1");
        assertThat(parser.parseValue("{\"write\":\"on\",\"value\":true}", "setpoint1", null))
                .isInstanceOf(ParsedBody.Rejected.class);
    }

    @Test
    void anIdCannotForgeALineOfTheAuditLog() {
        assertThat(command(parser.parse(Command.write("on", false).withId("a\nb")))
                        .describe())
                .isEqualTo("write on=false zone 1 id 'a?b'");
    }

    @ParameterizedTest
    @CsvSource({
        "setpoint1, 19.9, true",
        "setpoint1, 20, false",
        "setpoint2, 90, false",
        "0x22, 90.1, true",
        "xpHeating, 999, false"
    })
    void anEndpointsLimitsBindAllSetpoints(String name, BigDecimal value, boolean forbidden) {
        CommandParser limited = new CommandParser(
                SSC,
                1,
                new Permissions(false, new SetpointRange(BigDecimal.valueOf(20), BigDecimal.valueOf(90)), null));
        assertThat(command(limited.parse(Command.write(name, value))).operation() instanceof Operation.Forbidden)
                .isEqualTo(forbidden);
    }

    @Property(seed = "7", tries = 2000)
    void anyCommandGetsAnOrderOrAReasonThatPromisesNoChange(@ForAll("commands") Map<String, Object> command) {
        if (parser.parse(command) instanceof ParsedBody.Rejected rejected) {
            assertThat(rejected.results())
                    .singleElement()
                    .matches(result -> result.reason().changedNothing()
                            && !result.message().isBlank());
        } else {
            assertThat(command(parser.parse(command)).isRead()).isEqualTo(command.containsKey("read"));
        }
    }

    @Provide
    Arbitrary<Map<String, Object>> commands() {
        Arbitrary<Object> values = Arbitraries.oneOf(
                Arbitraries.<Object>of(
                        "on",
                        "setpoint1",
                        "0x40",
                        "evacuate",
                        "externalTemperature",
                        true,
                        1,
                        "1",
                        List.of(),
                        Double.NaN),
                Arbitraries.doubles(),
                Arbitraries.strings().ofMaxLength(8));
        return Arbitraries.maps(
                        Arbitraries.of("read", "write", "action", "value", "zone", "persist", "id", "expires"), values)
                .ofMaxSize(3);
    }

    @Property(seed = "8", tries = 1000)
    void arbitraryBytesNeverWrite(@ForAll byte[] body) {
        ParsedBody checked = parser.parse(body);
        assertThat(checked instanceof ParsedBody.Accepted accepted ? accepted.commands() : List.of())
                .isEmpty();
    }

    @Test
    void theLimitOfABatchCountsEachOfAllZones() {
        CommandParser ofSixteen = new CommandParser(SSC, 16, Permissions.ALL);
        Command read = Command.read("on").inAllZones();

        assertThat(ofSixteen.parse(Collections.nCopies(128, read)).size()).isEqualTo(2048);
        assertThat(ofSixteen.parse(Collections.nCopies(129, read)).refusals())
                .singleElement()
                .asString()
                .contains("2,048");
    }
}
