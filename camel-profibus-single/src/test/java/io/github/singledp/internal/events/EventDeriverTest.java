// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.events;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.Command;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.Zone;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.model.Models;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EventDeriverTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final EventDeriver deriver = new EventDeriver(new Events(5, "ssc"));
    private long seconds;

    private static ProcessImage imageOf(Map<String, ?> zone) {
        Map<String, Object> fields = new HashMap<>(zone);
        fields.put("zone", 1);
        return ProcessImage.good(5, "ssc", Instant.EPOCH, List.of(JSON.convertValue(fields, Zone.class)));
    }

    private static List<String> brief(List<ControllerEvent> events) {
        return events.stream()
                .map(event -> Stream.of(
                                event.event(),
                                event.alarm(),
                                event.found(),
                                event.seconds(),
                                event.field(),
                                event.from(),
                                event.to(),
                                event.by())
                        .filter(Objects::nonNull)
                        .map(Object::toString)
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private List<String> show(Map<String, ?> zone) {
        return brief(deriver.image(imageOf(zone), ++seconds * 1_000_000_000));
    }

    private List<String> lose() {
        return brief(
                deriver.image(ProcessImage.offline(5, "ssc", Instant.EPOCH, "no reply"), ++seconds * 1_000_000_000));
    }

    private ParsedCommand begin(Command command) {
        ParsedCommand parsed = ((ParsedBody.Accepted)
                        new CommandParser(Models.named("ssc"), 1, Permissions.ALL).parse(command))
                .commands()
                .get(0);
        deriver.begins(parsed);
        return parsed;
    }

    private List<String> end(ParsedCommand command, boolean ok) {
        return brief(deriver.result(
                command,
                ok ? command.confirmed(null) : command.failed(new Refusal(Reason.TIMEOUT, "")),
                "ann",
                Instant.EPOCH,
                seconds * 1_000_000_000));
    }

    @Test
    void aDurationIsGivenOnlyForWhatWasSeenWhole() {
        assertThat(show(Map.of("alarms", List.of("pump")))).containsExactly("online", "alarm pump true");
        assertThat(show(Map.of("alarms", List.of("flow", "level"))))
                .containsExactly("alarm-ended pump", "alarm flow", "alarm level");
        assertThat(show(Map.of("alarms", List.of("flow", "pump"))))
                .containsExactly("alarm-ended level 1.000", "alarm pump");
        assertThat(lose()).containsExactly("offline");
        assertThat(lose()).isEmpty();
        assertThat(show(Map.of("alarms", List.of("flow"))))
                .containsExactly("online", "alarm-ended pump", "alarm flow true");
        assertThat(show(Map.of())).isEmpty();
        assertThat(show(Map.of("alarms", List.of()))).containsExactly("alarm-ended flow");
    }

    @Test
    void anUnknownValueIsNoChange() {
        show(Map.of("setpoint", 80));

        assertThat(show(Map.of("on", true))).isEmpty();
        assertThat(show(Map.of("setpoint", new BigDecimal("80.0")))).isEmpty();
        assertThat(show(Map.of())).isEmpty();
        assertThat(show(Map.of("setpoint", 70))).containsExactly("changed setpoint 80.0 70");
    }

    @Test
    void aChangeHasItsSenderWhetherTheImageOrTheResultComesFirst() {
        show(Map.of("setpoint", 80));

        assertThat(end(begin(Command.write("setpoint1", 90)), true)).isEmpty();
        assertThat(show(Map.of("setpoint", 90))).containsExactly("changed setpoint 80 90 ann");

        ParsedCommand second = begin(Command.write("setpoint1", 95));
        assertThat(show(Map.of("setpoint", 95))).isEmpty();
        assertThat(end(second, true)).containsExactly("changed setpoint 90 95 ann");

        assertThat(end(begin(Command.write("xpHeating", 4)), true)).containsExactly("changed xpHeating 4 ann");
    }

    @Test
    void whatNoCommandIsKnownToHaveDoneHasNoSender() {
        show(Map.of("setpoint", 80));
        ParsedCommand unconfirmed = begin(Command.write("setpoint1", 90));
        show(Map.of("setpoint", 90));
        assertThat(end(unconfirmed, false))
                .containsExactly("changed setpoint 80 90", "command-failed setpoint1 90 ann");

        assertThat(end(begin(Command.write("setpoint1", 90)), true)).isEmpty();
        assertThat(show(Map.of("setpoint", 70))).containsExactly("changed setpoint 90 70");
        assertThat(show(Map.of("setpoint", 90))).containsExactly("changed setpoint 70 90");
    }

    @Test
    void replayedTheyGiveTheLastImagesAlarmsAndSwitches() {
        Random random = new Random(1);
        Map<String, Object> zone = new HashMap<>(Map.of("on", false, "leakStop", false, "alarms", List.of()));
        Map<String, Object> replayed = new HashMap<>(Map.of("on", false, "leakStop", false));
        Set<String> alarms = new HashSet<>();
        deriver.image(imageOf(zone), 0);
        for (int step = 1; step < 20_000; step++) {
            List<ControllerEvent> events = new ArrayList<>();
            ParsedCommand command = random.nextBoolean()
                    ? begin(Command.write(random.nextBoolean() ? "on" : "leakStop", random.nextBoolean()))
                    : null;
            for (int images = random.nextInt(4); images >= 0; images--) {
                zone.put(random.nextBoolean() ? "on" : "leakStop", random.nextBoolean());
                zone.put(
                        "alarms",
                        Stream.of("pump", "flow", "level")
                                .filter(alarm -> random.nextInt(3) == 0)
                                .toList());
                int kind = images == 0 ? 0 : random.nextInt(3);
                events.addAll(deriver.image(
                        kind == 0
                                ? imageOf(zone)
                                : kind == 1 ? imageOf(Map.of()) : ProcessImage.offline(5, "ssc", Instant.EPOCH, "x"),
                        step));
            }
            if (command != null) {
                events.addAll(deriver.result(
                        command,
                        random.nextBoolean()
                                ? command.confirmed(null)
                                : command.failed(new Refusal(Reason.TIMEOUT, "")),
                        "ann",
                        Instant.EPOCH,
                        step));
            }

            for (ControllerEvent event : events) {
                switch (event.event()) {
                    case ALARM ->
                        assertThat(alarms.add(event.alarm()) || event.found()).isTrue();
                    case ALARM_ENDED -> assertThat(alarms.remove(event.alarm())).isTrue();
                    case CHANGED ->
                        assertThat(replayed.put(event.field(), event.to())).isEqualTo(event.from());
                    default -> {}
                }
            }
            assertThat(alarms).isEqualTo(Set.copyOf(imageOf(zone).zone(1).alarms()));
            assertThat(zone).containsAllEntriesOf(replayed);
        }
    }
}
