// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.Main;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

@Tag("services")
class LivePageTest {
    private static final String ROUTES = """
            - from: {uri: "singledp:5?port=sim&model=ssc&name=RAW(Mould <i>7</i>)", steps: [{stop: {}}]}
            - from: {uri: "singledp:9?port=sim&model=r4000&zones=16", steps: [{stop: {}}]}
            - from: {uri: "singledp:7?port=RAW(/absent/<b>bold</b>)&model=sbc", steps: [{stop: {}}]}
            - templatedRoute:
                routeTemplateRef: singledp-mqtt
                parameters: [{name: controller, value: "singledp:5?port=sim&model=ssc"}]
            """;

    @Test
    void aRealServiceShowsItsControllersEventsAndMetrics(@TempDir Path folder) throws IOException {
        int port = Ports.free();
        ChromeDriver browser = Browser.open();
        try {
            try (Launched run = Launched.java(
                    folder,
                    Main.class,
                    "run",
                    Files.writeString(folder.resolve("routes.yaml"), ROUTES),
                    "--properties",
                    Files.writeString(
                            folder.resolve("a.properties"),
                            "camel.component.paho.brokerUrl=tcp://127.0.0.1:" + Ports.free()),
                    "--http-port",
                    port)) {
                run.awaitLog("Live page");
                browser.get("http://127.0.0.1:" + port + "/");
                Launched.eventually()
                        .untilAsserted(() -> assertThat(
                                        browser.findElement(By.id("troubles")).getText())
                                .contains(
                                        "SBC at 7 since", "/absent/<b>bold</b> does not exist", "mqtt: no connection"));
                assertThat(browser.findElement(By.id("destinations")).getText())
                        .containsPattern("mqtt: failing . \\d+ waiting");
                Launched.eventually()
                        .untilAsserted(() -> assertThat(
                                        browser.findElement(By.id("events")).getText())
                                .contains("Mould <i>7</i>: online", "R4000 at 9: online"));
                browser.findElements(By.tagName("summary")).forEach(WebElement::click);
                Launched.eventually()
                        .untilAsserted(() -> assertThat(browser.findElements(By.cssSelector(".zone canvas")))
                                .hasSize(17));
                assertThat(browser.findElements(By.className("zone")).get(16).getText())
                        .contains("Zone 16", "setpoint 285");
                assertThat(
                                browser.executeScript(
                                        "return performance.getEntriesByType('resource').filter(r => !r.name.startsWith(location.origin)).length"))
                        .isEqualTo(0L);

                byte[] metrics = URI.create("http://127.0.0.1:" + port + "/metrics")
                        .toURL()
                        .openStream()
                        .readAllBytes();
                assertThat(new String(metrics, UTF_8))
                        .contains(
                                "singledp_zone_setpoint{port=\"sim\",address=\"9\",model=\"r4000\",zone=\"16\"} 285.0",
                                "zone=\"1\",alarm=\"flow\"} 0")
                        .doesNotContainPattern("singledp_zone_\\w+\\{[^}]*address=\"7\"")
                        .doesNotContainPattern("singledp_zone_flow\\{[^}]*r4000");
                Files.write(folder.resolve("metrics"), metrics);
                Launched promtool = new Launched(folder, List.of("sh", "-c", "promtool check metrics < metrics"));
                assertThat(promtool.exitStatus()).as(promtool.log()).isZero();
            }
            Launched.eventually()
                    .untilAsserted(() -> assertThat(
                                    browser.findElement(By.id("headline")).getText())
                            .matches("(No answer|The service was stopped).*"));
            Files.write(Path.of("target", "stale-page.png"), browser.getScreenshotAs(OutputType.BYTES));
        } finally {
            browser.quit();
        }
    }
}
