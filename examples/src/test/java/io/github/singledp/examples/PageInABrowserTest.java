// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.camel.SingleDpConverter;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.service.journal.Journal;
import io.github.singledp.service.page.LivePage;
import io.github.singledp.service.page.Onsets;
import io.github.singledp.service.page.Response;
import io.github.singledp.service.page.Shown;
import io.github.singledp.service.page.WebServer;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** The page, for a service that is in whatever state a test gives it. */
@Tag("services")
class PageInABrowserTest implements Shown {
    private static final String CALM = "'temperature':55,'setpoint':80,'on':true,'alarms':[]";

    private final Journal journal = new Journal("", 1000);
    private final Onsets onsets = new Onsets();
    private final WebServer server = WebServer.bind("127.0.0.1", 0, List.of(), null, Launched.TIMEOUT);
    private final ChromeDriver browser = Browser.open();
    private volatile List<ControllerStatus> controllers = List.of();
    private volatile State state = State.RUNNING;
    private volatile boolean answers = true;
    private LivePage page;

    @Override
    public List<ControllerStatus> controllers() {
        return controllers;
    }

    @Override
    public List<Destination> destinations() {
        return List.of();
    }

    @Override
    public State state() {
        return state;
    }

    @Override
    public Map<String, String> unitsOf(ControllerStatus controller) {
        return controller.address() == 6 ? Map.of("temperature", "°F", "setpoint", "°F") : Map.of();
    }

    @AfterEach
    void close() {
        browser.quit();
        server.close();
        page.close();
        journal.close();
    }

    /** Without zones it is offline. */
    private static ControllerStatus unit(String port, int address, String... zones) throws IOException {
        List<Zone> parsed = new ArrayList<>();
        for (String fields : zones) {
            parsed.add(new ObjectMapper()
                    .readValue(("{'zone':" + (parsed.size() + 1) + "," + fields + "}").replace('\'', '"'), Zone.class));
        }
        ProcessImage image = parsed.isEmpty()
                ? ProcessImage.offline(address, "ssc", Instant.now(), "no reply")
                : ProcessImage.good(address, "ssc", Instant.now(), parsed);
        return new ControllerStatus(port, address, "ssc", image, null, Duration.ZERO, 0, 0, 0, 0, 0, 0, 0);
    }

    private void open(ControllerStatus... units) {
        controllers = List.of(units);
        page = new LivePage(this, journal, onsets);
        server.serve(
                "/",
                request -> answers || !request.getRequestURI().getPath().endsWith(".json")
                        ? page.respond(request)
                        : CompletableFuture.completedFuture(Response.json(503, "away")));
        browser.get(server.url());
    }

    private String text(String selector) {
        return browser.findElement(By.cssSelector(selector)).getText();
    }

    private void awaitText(String selector, String... parts) {
        Launched.eventually().untilAsserted(() -> assertThat(text(selector)).contains(parts));
    }

    /** The condition may use {@code times}, {@code temperatures} and {@code setpoints} of the first trend. */
    private void awaitTrend(String condition) {
        Launched.eventually().until(() -> Boolean.TRUE.equals(browser.executeScript("""
                return import('./page.js').then(({views}) => {
                  const [times, temperatures, setpoints] = [...views.values()][0].zones[0].trend.chart.data;
                  return %s;
                })""".formatted(condition))));
    }

    @Test
    void aUnitWhoseAlarmsCannotBeSeenGetsNoAllClear() throws IOException {
        open(unit("sim", 5, "'temperature':55"));

        awaitText("#troubles", "Alarms cannot be seen", "SSC at 5");
        assertThat(browser.findElements(By.className("good"))).isEmpty();
    }

    @Test
    void onAPhoneTheCountsAndAlarmsOfALargePlantComeFirstAndLeadToTheirUnit() throws IOException {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 390, "height", 800, "deviceScaleFactor", 1, "mobile", true));
        String[] zones = Collections.nCopies(16, CALM).toArray(String[]::new);
        zones[15] = "'alarms':['alarm1Low']";
        List<ControllerStatus> units = new ArrayList<>();
        for (int address = 2; address <= 31; address++) {
            units.add(
                    address < 14
                            ? unit("sim", address)
                            : address == 31 ? unit("sim", address, zones) : unit("sim", address, CALM));
        }
        for (String fields : List.of(
                "'address':2,'event':'offline'", "'address':31,'event':'alarm','zone':16,'alarm':'alarm1Low'")) {
            onsets.follow(
                    "sim",
                    SingleDpConverter.toEvent(
                            ("{'time':'2026-01-01T10:00:00Z','model':'ssc'," + fields + "}").replace('\'', '"')));
        }
        open(units.toArray(ControllerStatus[]::new));

        awaitText("header", "1 in alarm", "12 offline");
        assertThat(browser.getTitle()).startsWith("1 in alarm");
        assertThat(browser.findElements(By.cssSelector("#troubles li"))).hasSize(2);
        assertThat(text("#troubles"))
                .matches("(?s)SSC at 31: alarm 1 \\(lower threshold\\) in zone 16 since .*no reply.*SSC at 2 since .*");
        assertThat((Long) browser.executeScript("return document.body.scrollHeight"))
                .isLessThan(4 * 800);

        browser.findElement(By.cssSelector("#troubles a")).click();
        awaitText(".alarmed", "Zone 16");
        assertThat(browser.executeScript("""
                document.querySelector('.alarmed').scrollIntoView();
                const row = document.querySelector('[open] summary').getBoundingClientRect();
                return row.top >= document.querySelector('header').offsetHeight - 1 && row.bottom < innerHeight
                    && document.documentElement.scrollWidth <= 390""")).isEqualTo(true);
    }

    @Test
    void removedZonesGo() throws IOException {
        open(unit("sim", 5, CALM, CALM, "'alarms':['flow']"));
        awaitText(".zones", "Zone 3");

        controllers = List.of(unit("sim", 5, CALM, CALM));

        Launched.eventually()
                .untilAsserted(() -> assertThat(text("main")).contains("Zone 2").doesNotContain("Zone 3", "flow"));
    }

    @Test
    void whatTheTabHasMissedIsFetchedAndAnOfflineUnitKeepsItsTrend() throws IOException {
        open(unit("sim", 5, CALM));
        awaitTrend("temperatures.includes(55)");
        answers = false;
        controllers = List.of(unit("sim", 5, "'temperature':99"));
        awaitText("header", "No answer");
        Launched.eventually()
                .until(() -> new String(
                                URI.create(server.url() + "metrics")
                                        .toURL()
                                        .openStream()
                                        .readAllBytes(),
                                UTF_8)
                        .contains(" 99"));
        browser.executeScript(
                "return import('./page.js').then(({views}) => views.forEach((view) => view.drawnAt -= 60))");
        controllers = List.of(unit("sim", 5));
        answers = true;

        awaitText(".badge", "offline");
        awaitTrend("temperatures.includes(55) && temperatures.includes(99) && temperatures.at(-1) === null");
        browser.navigate().refresh();
        awaitTrend("temperatures.includes(99)");
    }

    @Test
    void neitherAStandbyNorAStopIsAFaultAndAFailedFirstRequestIs() throws IOException {
        answers = false;
        state = State.STANDBY;
        open();
        awaitText("header", "No answer from the service");

        answers = true;
        awaitText("header", "Standby");
        assertThat(browser.findElements(By.cssSelector(".stale, .bad, .away"))).isEmpty();

        controllers = List.of(unit("sim", 5, CALM));
        state = State.RUNNING;
        awaitText(".brief", "55");
        state = State.STOPPING;
        controllers = List.of();
        awaitText("header", "was stopped");
        assertThat(text("#controllers")).contains("55");
        assertThat(browser.findElements(By.cssSelector(".stale, .bad, .away"))).isEmpty();
    }

    @Test
    void inStandbySetpoint1IsNotTheSetpointAndARejectedOneStandsOut() throws IOException {
        open(unit("sim", 5, CALM + ",'secondSetpoint':true,'setpointRejected':true"));

        awaitText(".setpoint", "setpoint 2");
        awaitTrend("times.length > 1 && setpoints.every((value) => value === null)");
        assertThat(text(".badge")).isEqualTo("setpoint rejected");
        assertThat(text("#troubles")).contains("rejects its setpoint");
    }

    @Test
    void numbersHaveOnlyTheUnitsThatAreKnownAndNamesakesTheirPorts() throws IOException {
        open(unit("COM3", 5, CALM), unit("COM4", 5, CALM), unit("COM4", 6, CALM));

        awaitText(
                "#controllers", "SSC at 5 on COM3", "SSC at 5 on COM4", "55 °F · setpoint 80 °F", "55 · setpoint 80 ·");
    }

    @Test
    void itIsQuietForAScreenReaderKeepsASelectionAndDrawsInHighContrast() throws IOException {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of(
                        "features",
                        List.of(
                                Map.of("name", "forced-colors", "value", "active"),
                                Map.of("name", "prefers-color-scheme", "value", "dark"))));
        open(unit("sim", 5, CALM));
        awaitTrend("times.length > 1");
        browser.executeScript("""
                getSelection().selectAllChildren(document.querySelector('.name'));
                window.spoken = 0;
                document.querySelectorAll('[role=status], [role=alert], [aria-live]').forEach((region) =>
                    new MutationObserver(() => spoken++).observe(region, {subtree: true, childList: true, characterData: true}));""");
        String time = text("#freshness");

        Launched.eventually().until(() -> !text("#freshness").equals(time));

        assertThat(browser.executeScript("return [spoken, getSelection().toString()]"))
                .isEqualTo(List.of(0L, "SSC at 5"));
        assertThat(browser.findElement(By.className("chart")).getAccessibleName())
                .contains("from 55 to 55");
        assertThat(browser.executeScript("""
                return import('./page.js').then(({views}) => [...views.values()][0].zones[0].trend.chart.series[1].stroke())""")).isEqualTo("rgb(255, 255, 255)");
    }
}
