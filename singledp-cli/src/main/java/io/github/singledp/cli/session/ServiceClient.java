// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.gateway.internal.broker.PemFiles;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** The API of a running service. Any thread may use it. */
public final class ServiceClient {
    public static final String TOKEN = "SINGLEDP_TOKEN";

    private static final Duration TIME_TO_CONNECT = Duration.ofSeconds(10);
    private static final Duration TIME_FOR_COMMANDS = Duration.ofMinutes(5);

    /** After Ctrl-C, so that the command can say what has become of its last batch. */
    private static final Duration TIME_FOR_LAST_ANSWER = Duration.ofSeconds(10);

    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(
                    DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                    DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private final URI base;
    private final @Nullable String token;
    private final StopRequest stop;
    private final HttpClient http;

    public ServiceClient(String url, @Nullable String token, @Nullable Path caFile, StopRequest stop) {
        this.base = baseOf(url);
        this.token = token;
        this.stop = stop;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIME_TO_CONNECT);
        try {
            this.http = (caFile == null
                            ? builder
                            : builder.sslContext(new PemFiles("--", caFile.toString(), "", "").context()))
                    .build();
        } catch (IOException e) {
            throw new Failure(String.valueOf(e.getMessage()).replace("--caFile", "--ca-file"), e);
        }
    }

    private static URI baseOf(String typed) {
        String url = (typed.contains("://") ? typed : "http://" + typed).strip().replaceFirst("(/api)?/*$", "/");
        try {
            URI uri = new URI(url);
            if (url.matches("https?://[^@?#]+") && uri.getHost() != null) {
                return uri;
            }
        } catch (URISyntaxException e) {
            // Reported below, without the text, which may hold a login.
        }
        throw new Failure("--service takes a URL such as http://localhost:8080; the token goes into " + TOKEN);
    }

    public StopRequest stop() {
        return stop;
    }

    public List<ProcessImage> images() throws StoppedException {
        return get("controllers", ProcessImage.class);
    }

    /** By address or name. */
    public ProcessImage image(String id) throws StoppedException {
        return get(pathOf(id), ProcessImage.class).get(0);
    }

    /** What is null is left to the service. */
    public List<JsonNode> events(@Nullable Instant since, @Nullable Instant until, @Nullable String id)
            throws StoppedException {
        return get(
                "events?since=%s&until=%s&controller=%s"
                        .formatted(
                                Objects.toString(since, ""),
                                Objects.toString(until, ""),
                                URLEncoder.encode(Objects.toString(id, ""), UTF_8)),
                JsonNode.class);
    }

    private static String pathOf(String id) {
        return "controllers/" + URLEncoder.encode(id, UTF_8).replace("+", "%20");
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(base + "api/" + path));
    }

    private <T> List<T> get(String path, Class<T> type) throws StoppedException {
        try {
            HttpResponse<byte[]> answer = stop.await(http.sendAsync(
                    request(path).timeout(TIME_TO_CONNECT).build(), HttpResponse.BodyHandlers.ofByteArray()));
            if (answer.statusCode() != 200) {
                throw new Failure(refusalIn(answer));
            }
            return parse(answer, type).orElseThrow(() -> new Failure(refusalIn(answer)));
        } catch (CompletionException e) {
            throw new Failure(unreachable(e), e);
        }
    }

    /** It is never sent twice. If no answer comes, the results say whether it may have run. */
    List<CommandResult> send(String id, List<?> commands) throws StoppedException {
        HttpResponse<byte[]> answer;
        try {
            answer = post(pathOf(id) + "/commands", commands);
        } catch (CompletionException e) {
            boolean wasNotSent = e.getCause() instanceof ConnectException
                    || e.getCause() instanceof HttpConnectTimeoutException
                    || e.getCause() instanceof SSLHandshakeException;
            return wasNotSent
                    ? failed(commands, Reason.OFFLINE, unreachable(e))
                    : failed(
                            commands,
                            Reason.TIMEOUT,
                            "the service at " + base
                                    + " gave no answer, so the outcome is unknown; see whether it still runs");
        }
        List<CommandResult> results = parse(answer, CommandResult.class).orElse(List.of());
        boolean areResults =
                !results.isEmpty() && results.stream().allMatch(result -> result.ok() || result.reason() != null);
        if (areResults && results.size() >= commands.size()) {
            return results.stream().map(ServiceClient::withExactValue).toList();
        }
        if (areResults && !results.get(0).ok()) {
            return Collections.nCopies(commands.size(), results.get(0));
        }
        if (answer.statusCode() / 100 == 4) {
            throw new Failure(refusalIn(answer));
        }
        return failed(commands, Reason.TIMEOUT, refusalIn(answer));
    }

    /** The results of those commands that the service would refuse. None is sent to the controller. */
    public List<CommandResult> refusals(String id, List<?> commands) throws StoppedException {
        try {
            HttpResponse<byte[]> answer = post(pathOf(id) + "/check", commands);
            return parse(answer, CommandResult.class)
                    .filter(results -> answer.statusCode() == 200)
                    .orElseThrow(() -> new Failure(refusalIn(answer)));
        } catch (CompletionException e) {
            throw new Failure(unreachable(e), e);
        }
    }

    private HttpResponse<byte[]> post(String path, List<?> commands) throws StoppedException {
        if (token == null || !token.strip().matches("\\p{Graph}+")) {
            throw new Failure(
                    "the service needs a user's token from its plant file; put it into the environment variable "
                            + TOKEN);
        }
        byte[] body;
        try {
            body = JSON.writeValueAsBytes(commands);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
        stop.throwIfRequested();
        CompletableFuture<HttpResponse<byte[]>> answer = http.sendAsync(
                request(path)
                        .timeout(TIME_FOR_COMMANDS)
                        .header("Authorization", "Bearer " + token.strip())
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArray());
        try {
            return stop.await(answer);
        } catch (StoppedException e) {
            return answer.orTimeout(TIME_FOR_LAST_ANSWER.toSeconds(), TimeUnit.SECONDS)
                    .join();
        }
    }

    private static <T> Optional<List<T>> parse(HttpResponse<byte[]> answer, Class<T> type) {
        try {
            return Optional.ofNullable(JSON.readerForListOf(type).readValue(answer.body()));
        } catch (IOException notOurs) {
            return Optional.empty();
        }
    }

    /** JSON does not tell a whole number from a decimal. */
    private static CommandResult withExactValue(CommandResult result) {
        Object value = result.value() instanceof Number number ? new BigDecimal(number.toString()) : result.value();
        return new CommandResult(
                result.ok(),
                result.id(),
                result.parameter(),
                result.action(),
                result.zone(),
                value,
                result.reason(),
                result.message());
    }

    private static List<CommandResult> failed(List<?> commands, Reason reason, String message) {
        return Collections.nCopies(
                commands.size(), new CommandResult(false, null, null, null, null, null, reason, message));
    }

    private String refusalIn(HttpResponse<byte[]> answer) {
        return parse(answer, CommandResult.class).stream()
                .flatMap(List::stream)
                .map(CommandResult::message)
                .filter(Objects::nonNull)
                .findFirst()
                .map(message -> message + (answer.statusCode() == 401 ? " (it is taken from " + TOKEN + ")" : ""))
                .orElse(base + " answers with the status " + answer.statusCode()
                        + (answer.statusCode() == 403
                                ? "; use the name localhost, or add this one to the service's http.allowHost"
                                : ", and not as the API does; check the URL, and the version of the service"));
    }

    private String unreachable(CompletionException failure) {
        return failure.getCause() instanceof SSLException
                ? "TLS to " + base + " failed (" + Failure.oneLine(failure)
                        + "); check the host name, and name the certificate's issuer with --ca-file"
                : "no service answers at " + base + "; check that it runs, its --http-port, and whether it needs https";
    }
}
