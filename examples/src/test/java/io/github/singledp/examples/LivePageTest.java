package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.Main;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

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

    /** The times that the chart of the first zone draws. */
    private static final String TREND = "return (controllers.get('sim 5 ssc')?.zones[0]?.chart.data[0] ?? [])";

    private static File onPath(String program) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(program + " is not on the PATH"));
    }

    private static ChromeDriver browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--window-size=1280,1400");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    @Test
    void showsEveryZoneAndOfflineReasonAndSaysWhenItIsStale(@TempDir Path folder) throws IOException {
        int port = Ports.free();
        ChromeDriver browser = browser();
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
                        .untilAsserted(() -> assertThat(browser.findElements(By.cssSelector(".zone canvas")))
                                .hasSize(17));
                assertThat(browser.findElement(By.id("freshness")).getText()).startsWith("Live");
                assertThat(browser.findElement(By.cssSelector(".offline .reason"))
                                .getText())
                        .contains("/absent/<b>bold</b> does not exist");
                assertThat(browser.findElement(By.id("troubles")).getText())
                        .contains("SBC at 7 is offline", "/absent/<b>bold</b>", "mqtt: no connection");
                assertThat(browser.findElement(By.id("destinations")).getText())
                        .containsPattern("mqtt: failing . \\d+ waiting");
                assertThat(browser.findElements(By.tagName("h2")))
                        .extracting(WebElement::getText)
                        .contains("Mould <i>7</i>", "R4000 at 9");
                List<WebElement> zones = browser.findElements(By.cssSelector(".multizone .zone"));
                assertThat(zones.get(15).getText()).contains("Zone 16", "setpoint 285");
                assertThat(zones)
                        .allMatch(
                                zone -> zone.getRect().width >= 250 && zone.getRect().x + zone.getRect().width <= 1280);
                assertThat(
                                browser.executeScript(
                                        "return performance.getEntriesByType('resource').filter(r => !r.name.startsWith(location.origin)).length"))
                        .isEqualTo(0L);

                Launched.eventually().until(() -> Boolean.TRUE.equals(browser.executeScript(TREND + ".length > 5")));
                browser.navigate().refresh();
                Launched.eventually()
                        .until(() -> Boolean.TRUE.equals(
                                browser.executeScript(TREND + "[0] < performance.timeOrigin / 1000 - 2")));
            }
            Launched.eventually()
                    .untilAsserted(() -> assertThat(
                                    browser.findElement(By.id("freshness")).getText())
                            .startsWith("Stale"));
            Files.write(Path.of("target", "stale-page.png"), browser.getScreenshotAs(OutputType.BYTES));
        } finally {
            browser.quit();
        }
    }
}
