// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.sun.net.httpserver.HttpExchange;
import io.github.singledp.CommandResult;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.internal.command.Bodies;
import io.github.singledp.internal.sharing.Claimant;
import io.github.singledp.service.journal.Journal;
import io.github.singledp.service.page.Response;
import io.github.singledp.service.page.WebServer;
import io.github.singledp.service.plant.User;
import io.github.singledp.service.support.TextFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Answers the requests that {@code openapi.json} describes. */
public final class Api implements WebServer.Handler {
    public static final String PATH = "/api/";

    private static final Pattern CONTROLLER = Pattern.compile("controllers/([^/]+)(?:/(commands|check))?/?");

    /** Only a few larger bodies are read at a time, so that they cannot fill the memory. */
    private static final int SMALL_BODY = 16 << 10;

    private static final Instant END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z");

    private final Semaphore roomForLargeBodies = new Semaphore(8);
    private final CamelContext camel;
    private final Access access;
    private final Journal journal;

    private static final class Refusal extends Exception {
        private static final long serialVersionUID = 1;

        private final transient Response response;

        Refusal(int status, @Nullable Reason reason, String message) {
            this(Response.json(status, failure(reason, message)));
        }

        Refusal(Response response) {
            this.response = response;
        }
    }

    public Api(CamelContext camel, Access access, Journal journal) {
        this.journal = journal;
        this.camel = camel;
        this.access = access;
    }

    static CommandResult failure(@Nullable Reason reason, String message) {
        return new CommandResult(false, null, null, null, null, null, reason, message);
    }

    @Override
    public CompletableFuture<Response> respond(HttpExchange request) throws IOException {
        String path = request.getRequestURI().getRawPath().replaceFirst("^" + PATH, "");
        Matcher controller = CONTROLLER.matcher(path);
        boolean takesCommands = controller.matches() && controller.group(2) != null;
        try {
            requireMethod(request, takesCommands ? "POST" : "GET");
            if (takesCommands) {
                return authorise(
                        request, controller.group(1), controller.group(2).equals("check"));
            }
            return completedFuture(
                    controller.matches()
                            ? Response.json(200, imageOf(find(controller.group(1))))
                            : get(path, request.getRequestURI().getRawQuery()));
        } catch (Refusal refusal) {
            return completedFuture(refusal.response);
        }
    }

    private static void requireMethod(HttpExchange request, String method) throws Refusal {
        if (!request.getRequestMethod().equals(method)) {
            throw new Refusal(Response.json(405, failure(null, "this takes only " + method + "; see /api/openapi.json"))
                    .with("Allow", method));
        }
    }

    private Response get(String path, @Nullable String query) throws IOException, Refusal {
        return switch (path) {
            case "controllers", "controllers/" ->
                Response.json(
                        200,
                        SingleDpComponent.controllers(camel).stream()
                                .map(Api::imageOf)
                                .toList());
            case "events" -> events(requireNonNullElse(query, ""));
            case "openapi.json" -> new Response(200, "application/json", TextFiles.resource("/api/openapi.json"));
            default -> throw new Refusal(404, null, "there is no such request; see /api/openapi.json");
        };
    }

    private Response events(String query) throws Refusal {
        Map<String, String> given = new HashMap<>();
        for (String pair : query.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (!pair.isEmpty() && !Set.of("since", "until", "controller").contains(parts[0])) {
                throw new Refusal(400, null, "events takes since, until and controller");
            }
            if (parts.length == 2 && !parts[1].isEmpty()) {
                given.put(parts[0], URLDecoder.decode(parts[1], UTF_8));
            }
        }
        Instant until = time(given, "until", END_OF_TIME);
        Instant since =
                time(given, "since", (given.containsKey("until") ? until : Instant.now()).minus(Duration.ofDays(1)));
        try {
            return new Response(
                    200,
                    "application/json",
                    journal.find(new Journal.Query(since, until, given.get("controller")))
                            .orElseThrow(() -> new Refusal(
                                    400,
                                    null,
                                    "there are more than " + Journal.MOST_FOUND
                                            + " such events; ask for a shorter time, or one controller")));
        } catch (IOException e) {
            throw new Refusal(503, null, String.valueOf(e.getMessage()));
        }
    }

    private static Instant time(Map<String, String> given, String name, Instant otherwise) throws Refusal {
        String text = given.get(name);
        try {
            // The + of an offset is seldom escaped, and then arrives as a blank.
            Instant time = text == null
                    ? otherwise
                    : OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
            return time.isAfter(END_OF_TIME) ? END_OF_TIME : time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time;
        } catch (DateTimeParseException e) {
            throw new Refusal(400, null, name + " must be a time with its offset, such as 2026-12-20T22:00:00Z");
        }
    }

    private static ProcessImage imageOf(ControllerStatus status) {
        ProcessImage image = status.image();
        return image != null
                ? image
                : ProcessImage.offline(status.address(), status.model(), Instant.now(), "it is still being taken over")
                        .withName(status.name());
    }

    private ControllerStatus find(String encodedId) throws Refusal {
        // In a path, + is no blank.
        String id = URLDecoder.decode(encodedId.replace("+", "%2B"), UTF_8);
        List<ControllerStatus> found = SingleDpComponent.controllers(camel).stream()
                .filter(status -> id.equals(Integer.toString(status.address())) || id.equals(status.name()))
                .toList();
        if (found.isEmpty()) {
            throw new Refusal(
                    404,
                    null,
                    "the service runs no controller with the address or name '" + id
                            + "'; /api/controllers lists them");
        }
        if (found.size() > 1) {
            throw new Refusal(
                    409,
                    null,
                    found.size() + " controllers have the address or name '" + id
                            + "'; give each a name of its own, and use that");
        }
        return found.get(0);
    }

    private CompletableFuture<Response> authorise(HttpExchange request, String id, boolean onlyChecks)
            throws IOException, Refusal {
        List<User> users = access.users();
        Tokens.Verdict verdict = access.check(
                request.getRequestHeaders().getFirst("Authorization"),
                users,
                request.getRemoteAddress().getAddress());
        if (verdict instanceof Tokens.Known known) {
            return take(request, known.user(), id, onlyChecks);
        }
        if (verdict == Tokens.Refused.TOO_MANY_GUESSES) {
            throw new Refusal(Response.json(
                            429,
                            failure(
                                    Reason.BUSY,
                                    "too many wrong tokens have come from this address; try again in a second"))
                    .with("Retry-After", "1"));
        }
        String why = users.isEmpty()
                ? "nobody may send commands, as the plant file names no users; add one under users, and reload"
                : verdict == Tokens.Refused.NO_TOKEN
                        ? "a token is needed; send the header Authorization: Bearer TOKEN"
                        : "no user has this token; check it against the plant file";
        Response refused = Response.json(401, failure(null, why)).with("WWW-Authenticate", "Bearer");
        return verdict == Tokens.Refused.NO_TOKEN
                ? completedFuture(refused)
                : new CompletableFuture<Response>()
                        .completeOnTimeout(refused, Tokens.PENALTY.toMillis(), TimeUnit.MILLISECONDS);
    }

    private CompletableFuture<Response> take(HttpExchange request, User user, String id, boolean onlyChecks)
            throws IOException, Refusal {
        String length = request.getRequestHeaders().getFirst("Content-Length");
        requireWithinLimit(length == null ? 0 : Long.parseLong(length));
        InputStream in = new BufferedInputStream(request.getRequestBody());
        in.mark(SMALL_BODY + 2);
        boolean isLarge = in.readNBytes(SMALL_BODY + 1).length > SMALL_BODY;
        in.reset();
        if (isLarge && !roomForLargeBodies.tryAcquire()) {
            throw new Refusal(503, Reason.BUSY, "too many large requests are being read; send more slowly");
        }
        try {
            byte[] body = in.readNBytes(Bodies.MOST_BYTES + 1);
            requireWithinLimit(body.length);
            SingleDpEndpoint endpoint = access.endpointFor(user, find(id))
                    .orElseThrow(
                            () -> new Refusal(503, Reason.OFFLINE, "not run, because the controller is being removed"));
            return onlyChecks
                    ? completedFuture(Response.json(200, ((Claimant) endpoint.createProducer()).refusals(body)))
                    : access.send(endpoint, user, body).thenApply(results -> Response.json(statusOf(results), results));
        } finally {
            roomForLargeBodies.release(isLarge ? 1 : 0);
        }
    }

    private static void requireWithinLimit(long bytes) throws Refusal {
        if (bytes > Bodies.MOST_BYTES) {
            throw new Refusal(Response.json(
                            413, failure(Reason.INVALID_COMMAND, "the body is larger than 1 MiB; split the batch"))
                    .with("Connection", "close"));
        }
    }

    /** A failure whose outcome is unknown goes before one that has changed nothing. */
    private static int statusOf(Object results) {
        return (results instanceof List<?> list ? list.stream() : Stream.of(results))
                .map(result -> ((CommandResult) result).reason())
                .filter(reason -> reason != null && reason != Reason.SKIPPED)
                .min(Comparator.comparing(Reason::changedNothing))
                .map(reason -> switch (reason) {
                    case INVALID_COMMAND, UNKNOWN_PARAMETER, SKIPPED -> 400;
                    case READ_ONLY -> 403;
                    case NOT_REMOTE, NOT_POSSIBLE -> 409;
                    case OUT_OF_RANGE, EXPIRED -> 422;
                    case WEAR_LIMIT -> 429;
                    case DEVICE_ERROR -> 502;
                    case BUSY, OFFLINE -> 503;
                    case TIMEOUT -> 504;
                })
                .orElse(200);
    }
}
