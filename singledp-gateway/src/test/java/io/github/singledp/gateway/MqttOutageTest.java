// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.gateway.FakeBroker.Message;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.gateway.internal.outbox.Outbox;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import io.github.singledp.gateway.internal.outbox.Storage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MqttOutageTest extends MqttTestSupport {
    private static Instant time(String image) {
        return Instant.parse(image.replaceFirst(".*\"time\":\"([^\"]+)\".*", "$1"));
    }

    private void cutTheLink() throws Exception {
        broker.setAway(true);
        awaitLog("no connection");
        broker.messages.clear();
    }

    @Test
    void anAlarmFromAnOutageSurvivesARestartAndArrivesInOrderBeforeTheStatusSaysOnline() throws Exception {
        bridge(QUIET_UNIT);
        awaitOnline();
        eventually().until(() -> counts().waiting() == 0);
        cutTheLink();
        awaitQueued(() -> unit.setAlarmBits(1, FLOW_ALARM));
        awaitQueued(() -> unit.setAlarmBits(1, 0));
        camel.stop();
        Instant stopped = Instant.now();

        broker.setAway(false);
        bridge(QUIET_UNIT);

        awaitLast("status", "online");
        List<Message> untilOnline = broker.messages.stream()
                .takeWhile(message -> !message.payload().equals("online"))
                .toList();
        List<String> states = untilOnline.stream()
                .filter(message -> message.topic().equals("5/state"))
                .map(Message::payload)
                .toList();
        assertThat(untilOnline.get(0)).isEqualTo(new Message("status", "offline", true));
        assertThat(states.get(0)).contains("\"flow\"]");
        assertThat(states.get(1)).contains("\"alarms\":[]");
        assertThat(states.stream().map(MqttOutageTest::time).toList())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(time(states.get(1))).isBefore(stopped);
        assertThat(time(states.get(states.size() - 1))).isAfter(stopped);
    }

    @Test
    void aBrokerThatForgotTheRetainedStateGetsItAgainBeforeTheStatusSaysOnline() throws Exception {
        bridge(QUIET_UNIT);
        awaitOnline();
        eventually().until(() -> counts().waiting() == 0);
        String state = broker.last("5/state");
        cutTheLink();

        broker.setAway(false);

        awaitLast("status", "online");
        assertThat(broker.messages).map(Message::payload).containsSubsequence("offline", state, "online");
        assertThat(log()).containsSubsequence(": connected", "no connection", ": connected");
    }

    @Test
    void aRefusedSubscriptionKeepsTheStatusOfflineUntilARetrySucceeds() throws Exception {
        broker.refusesSubscriptions = true;
        bridge(UNIT);
        awaitLast("5/state", "\"good\"");
        eventually().until(() -> broker.refusedSubscriptions.get() >= 2);
        assertThat(broker.payloads("status")).containsOnly("offline");
        awaitLoggedOnce("refused the subscription to singledp/demo/5/command");
        assertThat(destination().state()).isEqualTo(Destination.State.FAILING);

        broker.refusesSubscriptions = false;

        awaitOnline();
        eventually().until(() -> destination().state() == Destination.State.OK);
        assertThat(broker.subscriptions).containsExactly("5/command");
    }

    @Test
    void aBridgeThatOnlyWatchesNamesARefusedLoginOnceAndSubscribesToNothing() throws Exception {
        broker.loginAnswer = 5;
        paho.setUserName("gateway");
        paho.setPassword("hunter2");
        newGateway();
        addRoute(GatewayTemplates.MQTT, UNIT);
        camel.start();
        eventually().until(() -> broker.logins.size() > 3);
        assertThat(log()).containsOnlyOnce("refused the login").doesNotContain("hunter2");

        broker.loginAnswer = 0;

        awaitOnline();
        assertThat(broker.subscriptions).isEmpty();
    }

    @Test
    void aMessageThatTheBrokerAlwaysHangsUpOnIsCountedAndHoldsUpNoOther() throws Exception {
        broker.hangsUpOn = message -> message.payload().contains("too-big");
        bridge(QUIET_UNIT);
        awaitOnline();

        broker.command(5, "{'read':'setpoint1','id':'too-big'}");
        eventually().until(() -> broker.logins.size() > 1);
        unit.setAlarmBits(1, FLOW_ALARM);

        awaitLast("5/state", "\"flow\"]");
        awaitLog("gave up a message for singledp/demo/5/result");
        assertThat(counts().lostEvents()).isEqualTo(1);
    }

    @Test
    void aRefusedTopicWaitsAndHoldsUpNoOtherController() throws Exception {
        broker.hangsUpOn = message -> message.topic().equals("9/state");
        bridge(QUIET_UNIT, MULTIZONE + "&heartbeat=100");
        awaitLog("the broker refuses [singledp/demo/9/state]");
        awaitOnline();
        int logins = broker.logins.size();

        unit.setAlarmBits(1, FLOW_ALARM);
        awaitLast("5/state", "\"flow\"]");

        assertThat(broker.logins).hasSize(logins);
        assertThat(destination().state()).isEqualTo(Destination.State.FAILING);
        assertThat(counts().lostEvents() + counts().lostMeasurements()).isEqualTo(2);
        broker.hangsUpOn = message -> false;
        awaitLast("9/state", "\"good\"");
    }

    @Test
    void withAHistoryTopicThePresentComesFirst() throws Exception {
        storeOldImages("mqtt-demo", "singledp/demo/5/state", 3000);
        properties.setProperty("mqtt.backlog", "history");
        // So that the backlog outlasts the test on any host.
        properties.setProperty("mqtt.backlogRate", "10");
        bridge(QUIET_UNIT);
        awaitOnline();

        broker.command(5, "{'write':'setpoint1','value':91}");
        awaitLast("5/result", "\"ok\":true");
        awaitLast("5/history", "old");

        assertThat(counts().waiting()).isGreaterThan(100);
        assertThat(broker.payloads("5/state")).noneMatch(state -> state.contains("\"old"));
        assertThat(broker.payloads("5/history").stream()
                        .map(MqttOutageTest::time)
                        .toList())
                .startsWith(Instant.EPOCH)
                .isSorted();
        assertThat(broker.messages).noneMatch(message -> message.topic().equals("5/history") && message.retained());
    }

    @Test
    void inTheDefaultOrderCommandsAreTakenOnlyAfterTheBacklog() throws Exception {
        storeOldImages("mqtt-demo", "singledp/demo/5/state", 1000);
        broker.hangsUpOn = message -> message.payload().contains("old900") && !broker.subscriptions.isEmpty();

        bridge(QUIET_UNIT);
        awaitOnline();

        assertThat(broker.logins).hasSize(1);
        assertThat(broker.subscriptions).containsExactly("5/command");
    }

    @Test
    void aStoreThatWasInUseAtTheStartIsSentLaterAndTheStateEndsCurrent() throws Exception {
        Path file = storeOldImages("mqtt-demo", "singledp/demo/5/state", 100);
        try (Outbox ignored = new Outbox(new Storage(file, 1 << 20), Duration.ZERO, new QuietLog("other"))) {
            bridge(QUIET_UNIT);
            awaitOnline();
        }

        eventually()
                .until(() -> broker.payloads("5/state").stream()
                                .filter(state -> state.contains("\"old"))
                                .count()
                        == 100);

        awaitOnline();
    }

    @Test
    void aPeerThatClosesAtOnceCostsNoThreads() throws Exception {
        broker.setAway(true);
        ThreadGroup own = new ThreadGroup("this gateway");
        FutureTask<?> start = new FutureTask<>(() -> {
            bridge(UNIT);
            return null;
        });
        new Thread(own, start).start();
        start.get();
        eventually().until(() -> broker.connections.get() > 8);

        eventually()
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .filteredOn(thread -> own.equals(thread.getThreadGroup()))
                        .anyMatch(thread -> thread.getName().contains("singledp-forwarder"))
                        .filteredOn(thread -> thread.getName().startsWith("singledp-mqtt-"))
                        .hasSizeLessThan(5));
        assertThat(log()).contains("before the login was answered");
    }

    @ParameterizedTest
    @CsvSource({"'', TOKEN, TOKEN", "me:p%40ss/@, , me:p@ss/", "me@, , me"})
    void aLoginComesFromTheSettingsOrTheUrlAndIsNeverLogged(String inUrl, String userName, String sent)
            throws Exception {
        paho.setBrokerUrl(broker.url().replace("tcp://", "mqtt://" + inUrl));
        paho.setUserName(userName);
        bridge(UNIT);
        awaitOnline();

        assertThat(broker.logins.get(0).user()).isEqualTo(sent);
        assertThat(log()).doesNotContain("me:", "me@", "TOKEN");
    }

    @Test
    void aBrokerWithoutRetainedMessagesIsNamedAndCanBeServed() throws Exception {
        broker.hangsUpOn = Message::retained;
        bridge(UNIT);
        awaitLog("mqtt.retain=false");
        camel.stop();

        properties.setProperty("mqtt.retain", "false");
        bridge(UNIT);
        awaitOnline();

        assertThat(broker.logins).last().matches(login -> !login.willIsRetained());
    }

    @Test
    void pastTheBoundMeasuredValuesGoAndTheAlarmStays() throws Exception {
        properties.setProperty("plant.storeMegabytes", "1");
        broker.setAway(true);
        unit.setAlarmBits(1, FLOW_ALARM);
        // Wide images on a fast bus, to fill the store quickly.
        String fast = "&baudRate=1500000&cycleTime=5";
        bridge(QUIET_UNIT + fast, "singledp:9?port=sim&model=r4000&zones=16&everyCycle=true" + fast);
        awaitLog("ssc 5 on sim: online");
        eventually().until(() -> counts().lostMeasurements() > 0);
        unit.setAlarmBits(1, 0);

        broker.setAway(false);

        awaitLast("5/state", "\"alarms\":[]");
        assertThat(broker.payloads("5/state")).anyMatch(state -> state.contains("\"flow\"]"));
        assertThat(counts().lostEvents()).isZero();
        awaitLoggedOnce("lost since the start");
    }

    @Test
    void whatWaitsUnderANameWithBlanksAtItsEndIsSentWithoutThem() throws Exception {
        storeOldImages("mqtt-demo", "singledp/demo/5/state", 2);
        List<Path> renamed = List.of(
                storeOldImages("mqtt-demo ", "singledp/demo /5/state", 600),
                storeOldImages("store ", "mqtt-demo\t", "singledp/demo\t/5/state", 3));
        Path other = storeOldImages("mqtt-demo 2", "singledp/demo 2/5/state", 1);
        properties.setProperty("plant.line", "demo ");
        properties.setProperty("plant.store", folder.resolve("store") + " ");

        bridge(QUIET_UNIT);
        awaitOnline();

        assertThat(broker.payloads("5/state"))
                .filteredOn(state -> state.contains("\"old"))
                .hasSize(605);
        assertThat(renamed).noneMatch(Files::exists);
        assertThat(other).exists();
    }

    @Test
    void aBrokerThatHasNotAnsweredYetIsNotOk() throws Exception {
        broker.silent = true;
        bridge(UNIT);
        eventually().until(() -> broker.connections.get() > 0);

        assertThat(destination().state()).isNotEqualTo(Destination.State.OK);
    }

    @Test
    void aStatedRatePacesTheBacklogOnTheStateTopicToo() throws Exception {
        storeOldImages("mqtt-demo", "singledp/demo/5/state", 60);
        properties.setProperty("mqtt.backlogRate", "20");
        long start = System.nanoTime();
        bridge(QUIET_UNIT);

        awaitOnline();

        // A slow host can only make it longer.
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(2500));
        assertThat(broker.payloads("5/state"))
                .filteredOn(state -> state.contains("\"old"))
                .hasSize(60);
    }

    @Test
    void untilThatBacklogIsSentTheDestinationIsNotOk() throws Exception {
        storeOldImages("mqtt-demo", "singledp/demo/5/state", 3000);
        properties.setProperty("mqtt.backlogRate", "1");
        bridge(QUIET_UNIT);

        eventually().untilAsserted(() -> assertThat(destination().problem()).contains("the status is offline"));
        assertThat(destination().state()).isEqualTo(Destination.State.STARTING);
    }

    @Test
    void aConnectionThatEndsAfterTheLoginPointsAtAnotherClientWithTheSameId() throws Exception {
        paho.setClientId("press-4");
        bridge(QUIET_UNIT);
        awaitOnline();

        broker.setAway(true);

        awaitLog(
                "another client probably has the id press-4 too, and each throws the other out; give each service its own"
                        + " mqtt.clientId");
    }
}
