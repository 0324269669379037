// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static java.util.Objects.requireNonNull;

import io.github.singledp.CommandException;
import io.github.singledp.CommandResult;
import io.github.singledp.CommandResults;
import io.github.singledp.Reason;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.Bodies;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.sharing.Claim;
import io.github.singledp.internal.sharing.Claimant;
import io.github.singledp.internal.sharing.Labels;
import io.github.singledp.internal.sharing.Plant;
import io.github.singledp.internal.sharing.SharedController;
import io.github.singledp.internal.sharing.Terms;
import io.github.singledp.internal.wiring.Wiring;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.TypeConversionException;
import org.apache.camel.spi.RouteIdAware;
import org.apache.camel.support.DefaultAsyncProducer;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.util.ObjectHelper;
import org.apache.camel.util.StringHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends commands without blocking. The route goes on, off the bus thread, once the controller has answered. */
final class SingleDpProducer extends DefaultAsyncProducer implements RouteIdAware, Wiring.Source, Claimant {
    private static final Logger LOG = LoggerFactory.getLogger(SingleDpProducer.class);

    private static final int LONGEST_SENDER = 64;

    private final SingleDpEndpoint endpoint;
    private final Plant plant;
    private final Options options;
    private final Function<@Nullable Object, ParsedBody> checker;
    private final Turns turns = new Turns();
    private final WaitingRoom.Share share;

    /** Each batch under way, and the end of its exchange's turn. */
    private final Map<Batch, CompletableFuture<?>> pending = new ConcurrentHashMap<>();

    private volatile @Nullable Claim claim;
    private @Nullable String routeId;
    private @Nullable RouteStart routeStart;

    SingleDpProducer(SingleDpEndpoint endpoint, Options options) {
        super(endpoint);
        this.endpoint = endpoint;
        this.plant = endpoint.plant();
        this.options = options;
        this.checker = options.commandChecker();
        this.share = endpoint.waitingRoom().share(options.controller.queueSize());
    }

    @Override
    public @Nullable String getRouteId() {
        return routeId;
    }

    @Override
    public void setRouteId(@Nullable String routeId) {
        this.routeId = routeId;
    }

    @Override
    public Wiring wiring() {
        return options.wiring();
    }

    @Override
    public Terms terms() {
        return options.terms();
    }

    @Override
    public void rehearse() throws IOException {
        plant.rehearse(wiring());
    }

    @Override
    public void relabel(Labels before) {
        plant.relabel(wiring(), before, terms().labels());
    }

    @Override
    public List<CommandResult> refusals(Object body) {
        return checker.apply(body).refusals();
    }

    @Override
    public boolean startIfInUse() {
        return plant.whileInUse(wiring(), this::start);
    }

    /** The options are checked at once, but the bus is left alone until the producer's route has started. */
    @Override
    protected void doStart() throws Exception {
        CamelContext camel = endpoint.getCamelContext();
        Claim started = plant.claim(options.terms(), this);
        claim = started;
        if (camel.getRouteController().isStartingRoutes()) {
            rehearse();
            routeStart = RouteStart.then(camel, routeId, () -> plant.attach(started));
        } else {
            plant.attach(started);
        }
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        try {
            if (!begin(exchange, callback)) {
                return false;
            }
        } catch (IOException | RuntimeException e) {
            exchange.setException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            exchange.setException(e);
        }
        callback.done(true);
        return true;
    }

    /** Returns true if the exchange has its answer already; otherwise the callback is called later. */
    private boolean begin(Exchange exchange, AsyncCallback callback) throws IOException, InterruptedException {
        ParsedBody body = check(exchange.getMessage());
        Delivery delivery = new Delivery(
                exchange,
                endpoint.getEndpointUri(),
                body instanceof ParsedBody.Accepted accepted ? accepted.commands() : List.of());
        Consumer<List<CommandResult>> answer = sent -> answer(
                exchange,
                body instanceof ParsedBody.Rejected rejected ? rejected.results() : delivery.complete(sent),
                body.isArray());
        String sender = senderOf(exchange);
        Claim current = claim;
        // An exchange can come before the route is reported as started.
        SharedController controller = current == null ? null : plant.attach(current);
        if (controller != null && body instanceof ParsedBody.Rejected rejected) {
            controller.auditRejected(rejected, sender);
        }
        long bytes = WaitingRoom.bytesOf(exchange.getMessage().getBody(), body.size());
        List<CommandResult> immediate = send(controller, delivery.commandsToSend(), sender, bytes, sent -> {
            answer.accept(sent);
            callback.done(false);
        });
        if (immediate == null) {
            Turns.giveWay();
            return false;
        }
        answer.accept(immediate);
        return true;
    }

    /** The header may come from outside, so it gets no line of its own in a log. */
    private static @Nullable String senderOf(Exchange exchange) {
        Object stated = exchange.getMessage().getHeader(SingleDpConstants.SENDER);
        String sender = stated instanceof byte[] bytes
                ? new String(bytes, StandardCharsets.UTF_8)
                : stated != null ? stated.toString() : ExchangeHelper.getRouteId(exchange);
        return sender == null
                ? null
                : StringHelper.limitLength(sender, LONGEST_SENDER).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
    }

    /** Returns the results if they need not wait for a turn; otherwise null, and the continuation gets them. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private @Nullable List<CommandResult> send(
            @Nullable SharedController controller,
            List<ParsedCommand> commands,
            @Nullable String sender,
            long bytes,
            Consumer<List<CommandResult>> continuation) {
        // Under one lock, so that commands and turns are in the same order.
        synchronized (pending) {
            if (controller == null || claim == null) {
                Refusal stopped = new Refusal(Reason.OFFLINE, "not run, because the endpoint is stopped");
                return commands.stream().map(command -> command.failed(stopped)).toList();
            }
            Batch batch = controller.batch(commands, sender);
            CompletableFuture<List<CommandResult>> results = batch.results();
            Refusal busy = admit(bytes);
            if (busy != null) {
                batch.refuseRest(busy);
                return results.join();
            }
            if (commands.isEmpty()) {
                results.complete(List.of());
            } else {
                controller.submit(batch);
            }
            if (results.isDone() && turns.open() == 0) {
                share.giveBack(bytes);
                return results.join();
            }
            CompletableFuture<?> turn = turns.add(results, continuation, controller.workers());
            pending.put(batch, turn);
            turn.thenRun(() -> {
                share.giveBack(bytes);
                pending.remove(batch);
            });
            return null;
        }
    }

    /** Null if the message has got its room. */
    private @Nullable Refusal admit(long bytes) {
        int most = options.controller.queueSize();
        if (turns.open() >= most) {
            return new Refusal(
                    Reason.BUSY,
                    most
                            + " messages of this route are waiting already; send more slowly, speed up the steps after this"
                            + " endpoint, or raise queueSize");
        }
        return share.take(bytes) ? null : new Refusal(Reason.BUSY, "too much is waiting already; send more slowly");
    }

    private ParsedBody check(Message message) throws IOException {
        Object body = message.getBody();
        if (Bodies.isKnown(body)) {
            return checker.apply(body);
        }
        try (InputStream stream = message.getBody(InputStream.class)) {
            return checker.apply(stream != null ? stream : body);
        } catch (IOException | TypeConversionException e) {
            // Camel's file consumer can offer a file again that it is just deleting. A result would replace the true
            // one.
            if (ObjectHelper.getException(NoSuchFileException.class, e) != null
                    || ObjectHelper.getException(FileNotFoundException.class, e) != null) {
                throw new IOException("the file with the commands is gone; it may have been sent already", e);
            }
            return CommandParser.rejected(
                    new Refusal(Reason.INVALID_COMMAND, "the body cannot be read: " + e.getMessage()));
        }
    }

    private void answer(Exchange exchange, List<CommandResult> results, boolean isArray) {
        CommandResult failure = results.stream()
                .filter(result -> !result.ok() && result.reason() != Reason.SKIPPED)
                .min(Comparator.comparing(
                        result -> requireNonNull(result.reason()).changedNothing()))
                .orElse(null);
        Message message = exchange.getMessage();
        message.setHeader(SingleDpConstants.ADDRESS, endpoint.getAddress());
        message.setHeader(SingleDpConstants.MODEL, options.controller.model().name());
        if (failure != null && options.given.isThrowExceptionOnFailure()) {
            exchange.setException(
                    new CommandException(requireNonNull(failure.reason()), String.valueOf(failure.message()), results));
        } else {
            message.setBody(isArray ? new CommandResults(results) : results.get(0));
        }
    }

    /** Lets the command under way finish, and fails those behind it. */
    @Override
    protected void doStop() {
        Claim stopped;
        synchronized (pending) {
            stopped = claim;
            claim = null;
        }
        if (routeStart != null) {
            routeStart.cancel();
            routeStart = null;
        }
        if (stopped != null) {
            pending.keySet().forEach(Batch::cancel);
            awaitPending();
            plant.release(stopped);
        }
    }

    /** Camel stops an uncached producer from within its exchange's turn, which cannot wait for itself or later ones. */
    private void awaitPending() {
        Stream<CompletableFuture<?>> awaited =
                Turns.isTakingOne() ? pending.keySet().stream().map(Batch::results) : pending.values().stream();
        try {
            CompletableFuture.allOf(awaited.toArray(CompletableFuture[]::new))
                    .get(2 * options.controller.commandTimeout().toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.debug("{}: stopping with a command under way", this, e);
        }
    }
}
