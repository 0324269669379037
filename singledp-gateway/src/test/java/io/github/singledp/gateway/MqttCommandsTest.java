// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MqttCommandsTest extends MqttTestSupport {
    private static final int SETPOINT = 0x21;

    @Test
    void allControllersShareOneConnectionWhoseSessionNeverLasts() throws Exception {
        paho.setClientId("gateway-1");
        paho.setCleanSession(false);
        bridge(UNIT, MULTIZONE + "&name=Mould 7");
        awaitOnline();
        awaitLast("9/state", "\"good\"");

        broker.command(5, "{'write':'setpoint1','value':91}");
        broker.command(9, "[{'write':'setpoint1','zone':2,'value':180.5}]");

        awaitLast("5/result", "{\"ok\":true");
        awaitLast("9/result", "[{\"ok\":true");
        assertThat(unit.parameter(1, SETPOINT)).isEqualTo(91);
        assertThat(broker.last("9/state")).contains("\"name\":\"Mould 7\"");
        assertThat(broker.logins)
                .containsExactly(new FakeBroker.Login("gateway-1", true, "singledp/demo/status offline", true, ""));
        assertThat(broker.messages)
                .allMatch(message -> message.retained() != message.topic().endsWith("result"));
    }

    @Test
    void everyCommandGetsItsResultInOrderThroughRefusalsAndACutCable() throws Exception {
        bridge(UNIT + "&replyTimeout=50");
        awaitOnline();

        for (int id = 0; id < 200; id++) {
            broker.command(
                    5, "{'write':'%s','value':90,'id':%s}".formatted(id % 3 == 1 ? "nonsense" : "xpHeating", id));
        }
        eventually().until(() -> broker.payloads("5/result").size() >= 3);
        unit.setConnected(false);

        eventually().until(() -> broker.payloads("5/result").size() >= 200);
        assertThat(broker.payloads("5/result"))
                .map(result -> Integer.valueOf(result.replaceFirst(".*\"id\":(\\d+).*", "$1")))
                .isEqualTo(IntStream.range(0, 200).boxed().toList());
    }

    @Test
    void allowHoldsForItsOwnControllerAlone() throws Exception {
        bridge(UNIT + "&allow=setpoint1,on&onStop=hold", MULTIZONE);
        awaitOnline();
        awaitLast("9/state", "\"good\"");

        broker.command(5, "{'write':'xpHeating','value':5}");
        broker.command(5, "{'write':'setpoint1','value':91}");
        broker.command(9, "{'write':'xpHeating','zone':1,'value':5}");

        awaitLast("5/result", "{\"ok\":true");
        awaitLast("9/result", "{\"ok\":true");
        assertThat(broker.payloads("5/result").get(0)).contains("read-only");
    }

    @Test
    void aRetainedOrRedeliveredCommandNeverRuns() throws Exception {
        bridge(UNIT);
        awaitOnline();

        broker.command(5, "{'write':'setpoint1','value':98}", FakeBroker.RETAINED, 0);
        broker.command(5, "{'write':'setpoint1','value':99}", FakeBroker.DUPLICATE, 0);
        broker.command(5, "{'read':'setpoint1'}");

        awaitLast("5/result", "\"value\":80.0");
        assertThat(broker.payloads("5/result")).hasSize(1);
        awaitLoggedOnce("Ignored an old command");
    }

    @Test
    void aHugeMessageIsRefusedEvenIfItsStartIsACommandAndTheConnectionGoesOn() throws Exception {
        bridge(UNIT);
        awaitOnline();

        broker.command(5, "{'write':'setpoint1','value':99}", 0, 100_000_000);
        broker.command(5, "{'read':'setpoint1'}", 0, (1 << 20) - 20);

        awaitLast("5/result", "\"value\":80.0");
        assertThat(broker.payloads("5/result").get(0)).contains("invalid-command", "1 MiB");
        assertThat(broker.logins).hasSize(1);
    }

    @Test
    void aResultThatTheBrokerNeverGotComesAfterARestartAndItsCommandDoesNotRunAgain() throws Exception {
        bridge(QUIET_UNIT);
        awaitOnline();
        broker.silent = true;
        broker.command(5, "{'write':'setpoint1','value':91,'id':'a7'}");
        eventually().until(() -> unit.parameter(1, SETPOINT) == 91);

        camel.stop();
        unit.setParameter(1, SETPOINT, 70);
        broker.silent = false;
        bridge(QUIET_UNIT);

        awaitLast("5/state", "\"setpoint\":70.0");
        assertThat(broker.payloads("5/result")).singleElement().asString().contains("\"ok\":true,\"id\":\"a7\"");
    }

    @Test
    void aStopAnswersTheCommandsThatWaitAndSaysOffline() throws Exception {
        bridge(UNIT);
        awaitOnline();
        // One batch, so that all of it has arrived once its first write shows.
        broker.command(5, "[{'write':'setpoint1','value':91}" + ",{'read':'xpHeating'}".repeat(2000) + "]");
        eventually().until(() -> unit.parameter(1, SETPOINT) == 91);

        camel.stop();

        assertThat(broker.last("5/result")).startsWith("[{\"ok\":true").contains("\"ok\":false");
        assertThat(broker.last("status")).isEqualTo("offline");
    }

    @Test
    void aWarningWhoseTextVariesComesOnce() throws Exception {
        bridge(UNIT);
        awaitOnline();

        for (int address = 0; address < 30; address++) {
            broker.command(address, "{}", FakeBroker.RETAINED, 0);
        }
        broker.command(5, "{'read':'setpoint1'}");

        awaitLast("5/result", "\"ok\":true");
        assertThat(log()).containsOnlyOnce("Ignored an old command");
    }

    @Test
    void inAFloodEachCommandGetsItsResultOrIsCountedAndImagesGoFirst() throws Exception {
        bridge(QUIET_UNIT);
        awaitOnline();
        CompletableFuture<Boolean> flooded = new CompletableFuture<>();
        broker.hangsUpOn = message -> message.topic().endsWith("result") && !flooded.join();
        int batches = 60;

        for (int batch = 0; batch < batches; batch++) {
            broker.command(5, Collections.nCopies(2048, "{'read':'xpHeating'}").toString());
        }
        broker.command(5, "{}", FakeBroker.RETAINED, 0);
        awaitLog("Ignored an old command");
        awaitQueued(() -> unit.setAlarmBits(1, FLOW_ALARM));
        flooded.complete(true);

        long lost = counts().lostEvents();
        int waiting = 7;
        eventually().until(() -> broker.payloads("5/result").size() >= batches - lost - waiting);
        assertThat(lost).isPositive();
        assertThat(broker.payloads("5/result").get(0))
                .startsWith("[{\"ok\":false")
                .contains("\"busy\"");
        assertThat(broker.messages.stream()
                        .takeWhile(message -> !message.payload().contains("\"flow\"]")))
                .filteredOn(message -> message.topic().endsWith("result"))
                .hasSize(1);
        assertThat(broker.subscriptions).containsExactly("5/command");
        awaitLoggedOnce("commands are dropped");
        awaitLog("lost since the start");
    }
}
