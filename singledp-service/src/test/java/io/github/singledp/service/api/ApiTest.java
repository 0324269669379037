// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import static io.github.singledp.service.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.ControllerStatus;
import io.github.singledp.gateway.internal.broker.PemFiles;
import io.github.singledp.service.Buses;
import io.github.singledp.service.PageSettings;
import io.github.singledp.service.Patience;
import io.github.singledp.service.Service;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.util.IOHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Every answer here is also held against the OpenAPI document. */
@Timeout(Patience.SECONDS)
class ApiTest {
    private static final String TOKEN = "-0123456789abcdef";
    private static final String PLANT = """
            defaults: {port: sim, replyTimeout: 30s, commandTimeout: 30s, watchdog: 0, cycleTime: 2ms}
            controllers:
              - {address: 5, model: ssc, name: Düse 1+2/a, maxSetpoint: 120, allow: [on]}
              - {address: 9, model: r4000, zones: 3, zoneNames: [Core], parameters: xpHeating}
            plant: {store: ''}
            users:
              setter: {token: setter-0123456789abcdef, allow: all}
              planner: {token: planner-0123456789abcdef, allow: [setpoint1, evacuate]}
              viewer: {token: viewer-0123456789abcdef}
            """;
    private static final String ROUTES = """
            - from:
                uri: singledp:6?port=sim&model=sbc&replyTimeout=30s&watchdog=0&cycleTime=2ms&name=9&minSetpoint=30
                steps: [stop: {}]
            """;

    private final SimulatedBus bus = new SimulatedBus();
    private final SimulatedController unit = bus.add(5, "ssc", 1);
    private final SimulatedController hotRunner = bus.add(9, "r4000", 3);
    private final List<Change> changes = new CopyOnWriteArrayList<>();
    private HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private volatile String plant = PLANT;
    private Service service;

    private record Answer(int status, JsonNode body) {}

    private void start(String routes) throws StoppedException {
        unit.observe(changes::add);
        service = Service.start(
                faults -> Configuration.of(
                        List.of(new SourceFile("plant.yaml", plant), new SourceFile("routes.yaml", routes)),
                        new SourceFile("p", "camel.beans.sim=" + Buses.beanFor(bus)),
                        faults),
                new PageSettings(0, null, List.of()),
                new StopRequest());
        await().until(() -> service.controllers().stream().allMatch(ControllerStatus::online));
    }

    @AfterEach
    void stop() {
        service.close();
    }

    private URI uri(String path) {
        return URI.create(service.pageUrl().orElseThrow() + "api/" + path);
    }

    private Answer call(String path, HttpRequest.Builder builder) throws Exception {
        HttpRequest request = builder.uri(uri(path)).build();
        HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
        Answer answer = new Answer(response.statusCode(), new ObjectMapper().readTree(response.body()));
        OpenApi.assertDescribes(request.method(), path, answer.status, answer.body);
        return answer;
    }

    private Answer get(String path) throws Exception {
        return call(path, HttpRequest.newBuilder());
    }

    private Answer post(String path, String user, String json) throws Exception {
        HttpRequest.Builder builder =
                HttpRequest.newBuilder().POST(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"')));
        return call(
                "controllers/" + path,
                user.isEmpty() ? builder : builder.header("Authorization", "Bearer " + user + TOKEN));
    }

    private Socket begin(String host, String user, long length, String body) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), uri("").getPort());
        socket.getOutputStream()
                .write(
                        "POST /api/controllers/5/commands HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s"
                                .formatted(host, user + TOKEN, length, body)
                                .getBytes(UTF_8));
        return socket;
    }

    private static String statusOf(Socket socket) throws IOException {
        try (socket) {
            return new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9);
        }
    }

    @Test
    void controllersFromThePlantFileAndFromRoutesAreFoundByAddressOrName() throws Exception {
        start(ROUTES);

        assertThat(get("controllers").body.findValuesAsText("model")).containsExactly("ssc", "sbc", "r4000");
        assertThat(get("controllers/D%C3%BCse%201+2%2Fa").body.get("address").asInt())
                .isEqualTo(5);
        assertThat(get("controllers/7").status).isEqualTo(404);
        assertThat(get("controllers/9").status).isEqualTo(409);
        assertThat(post("9/commands", "setter", "{'write':'on','value':false}").status)
                .isEqualTo(409);
        assertThat(post("6/commands", "setter", "{'write':'setpoint1','value':29}").status)
                .isEqualTo(422);
        assertThat(post("6/commands", "setter", "{'write':'setpoint1','value':31}").status)
                .isEqualTo(200);
        assertThat(get("openapi.json").body.has("paths")).isTrue();
    }

    @Test
    void whatAUserMayNotDoChangesNothing() throws Exception {
        start("");
        String write = "{'write':'setpoint1','value':90,'id':7}";

        assertThat(List.of(
                        post("5/commands", "", write),
                        post("5/commands?token=setter" + TOKEN + "&access_token=setter" + TOKEN, "", write),
                        post("5/commands", "guess", write),
                        post("5/commands", "viewer", write),
                        post("5/commands", "planner", "{'write':'on','value':false}"),
                        post("5/commands", "setter", write.replace("90", "121")),
                        post("5/commands", "setter", "[" + write + ",{'read':'nothing'}]"),
                        post("5/commands", "setter", "{"),
                        post("5/check", "setter", write),
                        post("5/commands", "viewer", "{'read':'on'}")))
                .extracting(Answer::status)
                .containsExactly(401, 401, 401, 403, 403, 422, 400, 400, 200, 200);
        assertThat(post("5/check", "viewer", write).body.findValuesAsText("reason"))
                .containsExactly("read-only");
        assertThat(statusOf(begin("evil.example", "setter", write.length(), write.replace('\'', '"'))))
                .isEqualTo("403");
        assertThat(changes).isEmpty();

        assertThat(post("5/commands", "planner", write).status).isEqualTo(200);
        assertThat(unit.parameter(1, 0x21)).isEqualTo(90);
    }

    @Test
    void theJournalTellsWhoChangedWhat() throws Exception {
        start("");
        post("5/commands", "planner", "{'write':'setpoint1','value':90}");
        post("5/commands", "viewer", "{'action':'autotune'}");

        await().untilAsserted(() -> assertThat(get("events?controller=5&since=2020-01-01T00:00:00+01:00")
                        .body
                        .valueStream()
                        .map(event -> event.get("event").asText() + " "
                                + event.path("by").asText()))
                .containsExactlyInAnyOrder("started ", "online ", "changed planner", "command-failed viewer"));
        assertThat(get("events?until=2020-01-01T00:00:00Z").body).isEmpty();
        assertThat(get("events?since=yesterday").status).isEqualTo(400);
    }

    @Test
    void everyZoneIsTriedAndWhatFollowsAFailureIsNot() throws Exception {
        hotRunner.setParameter(2, 0x2C, 220);
        start("");

        Answer answer = post(
                "9/commands", "planner", "[{'write':'setpoint1','value':221,'zone':'all'},{'read':'on','zone':'ALL'}]");

        assertThat(answer.status).isEqualTo(422);
        assertThat(answer.body
                        .valueStream()
                        .map(result ->
                                result.get("zone") + " " + result.path("reason").asText("ok")))
                .containsExactly("1 ok", "2 out-of-range", "3 ok", "1 skipped", "2 skipped", "3 skipped");
        assertThat(hotRunner.parameter(3, 0x21)).isEqualTo(221);
        assertThat(post("9/commands", "viewer", "{'read':'keyLock','zone':'all'}")
                        .body
                        .isArray())
                .isTrue();
        assertThat(get("controllers/9").body.at("/zones/0/name").asText()).isEqualTo("Core");
    }

    @Test
    void aHugeBodyIsRefusedUnreadAndNeitherSlowNorVanishedClientsStopCommands() throws Exception {
        start("");
        assertThat(statusOf(begin("localhost", "setter", 1L << 32, "["))).isEqualTo("413");
        List<Socket> slow = new ArrayList<>();
        for (int count = 0; count < 30; count++) {
            slow.add(begin("localhost", "viewer", 100, "["));
        }
        String batch = IntStream.rangeClosed(81, 85)
                .mapToObj(value -> "{\"write\":\"setpoint1\",\"value\":" + value + "}")
                .collect(Collectors.joining(",", "[", "]"));

        begin("localhost", "setter", batch.length(), batch).close();

        await().until(() -> unit.parameter(1, 0x21) == 85);
        slow.forEach(IOHelper::close);
    }

    @Test
    void aReloadChangesTheUsersAndGivesTheCommandsOfARemovedControllerTheirResults() throws Exception {
        start("");
        String reads = String.join(",", Collections.nCopies(2000, "{'read':'xpHeating'}"));
        FutureTask<Answer> underWay = new FutureTask<>(
                () -> post("5/commands", "setter", "[{'write':'setpoint1','value':91}," + reads + "]"));
        new Thread(underWay).start();
        await().until(() -> unit.parameter(1, 0x21) == 91);

        plant = PLANT.replaceAll(".*(address: 5|planner).*\n", "");
        assertThat(service.reload().ok()).isTrue();

        assertThat(unit.isOwned()).isFalse();
        assertThat(underWay.get().body).hasSize(2001);
        assertThat(underWay.get().body.at("/0/ok").asBoolean()).isTrue();
        assertThat(underWay.get().status).isEqualTo(503);
        assertThat(post("9/commands", "planner", "{'read':'keyLock'}").status).isEqualTo(401);
        assertThat(post("5/commands", "setter", "{'read':'on'}").status).isEqualTo(404);
    }

    @Test
    void withPemFilesItSpeaksTls(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("keys.p12");
        assertThat(new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-alias",
                                "a",
                                "-dname",
                                "CN=a",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-storepass",
                                "secret",
                                "-keystore",
                                store.toString())
                        .start()
                        .waitFor())
                .isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
        String block = "-----BEGIN %s-----\n%s\n-----END %1$s-----\n";
        Path certificate = Files.writeString(
                folder.resolve("a.crt"),
                block.formatted(
                        "CERTIFICATE",
                        Base64.getEncoder()
                                .encodeToString(keys.getCertificate("a").getEncoded())));
        Path key = Files.writeString(
                folder.resolve("a.key"),
                block.formatted(
                        "PRIVATE KEY",
                        Base64.getEncoder()
                                .encodeToString(
                                        keys.getKey("a", "secret".toCharArray()).getEncoded())));
        plant = PLANT + "http: {certFile: '" + certificate + "', keyFile: '" + key + "'}";
        client = HttpClient.newBuilder()
                .sslContext(new PemFiles("", certificate.toString(), "", "").context())
                .build();
        start("");

        assertThat(uri("")).hasScheme("https");
        assertThat(post("5/commands", "viewer", "{'read':'xpHeating'}").status).isEqualTo(200);
    }
}
