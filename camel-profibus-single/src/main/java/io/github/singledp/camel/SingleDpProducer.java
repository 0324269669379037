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
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.TypeConversionException;
import org.apache.camel.support.DefaultAsyncProducer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends commands without blocking. The route goes on, off the bus thread, once the controller has answered. */
final class SingleDpProducer extends DefaultAsyncProducer {
    private static final Logger LOG = LoggerFactory.getLogger(SingleDpProducer.class);
    private static final long STOPPING_MILLIS = 1000;

    private record Running(SharedController controller, ExecutorService continuations) {}

    private final SingleDpEndpoint endpoint;
    private final Options options;
    private final Function<@Nullable Object, ParsedBody> checker;
    /** Each batch under way, and the future of its hand-over to the route. */
    private final Map<Batch, CompletableFuture<?>> pending = new ConcurrentHashMap<>();

    private volatile @Nullable Running running;

    SingleDpProducer(SingleDpEndpoint endpoint, Options options) {
        super(endpoint);
        this.endpoint = endpoint;
        this.options = options;
        this.checker = options.commandChecker();
    }

    @Override
    protected void doStart() throws Exception {
        running = new Running(
                endpoint.plant().acquire(options),
                endpoint.getCamelContext()
                        .getExecutorServiceManager()
                        .newCachedThreadPool(this, SharedBus.name("producer-" + endpoint.getAddress(), options)));
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        ParsedBody checked = check(exchange.getMessage());
        Running current = running;
        if (checked instanceof ParsedBody.Rejected rejected) {
            if (current != null) {
                current.controller().auditRejected(rejected.results());
            }
            return completeNow(exchange, rejected.results(), rejected.isArray(), callback);
        }
        List<ParsedCommand> commands = ((ParsedBody.Accepted) checked).commands();
        if (commands.isEmpty()
                || !submit(commands, results -> {
                    answer(exchange, results, checked.isArray());
                    callback.done(false);
                })) {
            Refusal stopped = new Refusal(Reason.OFFLINE, "not run, because the endpoint is stopped");
            return completeNow(
                    exchange,
                    commands.stream().map(command -> command.failed(stopped)).toList(),
                    checked.isArray(),
                    callback);
        }
        return false;
    }

    /** False if the producer is stopped. */
    private boolean submit(List<ParsedCommand> commands, Consumer<List<CommandResult>> continuation) {
        Batch batch;
        SharedController controller;
        synchronized (pending) {
            Running current = running;
            if (current == null) {
                return false;
            }
            controller = current.controller();
            batch = new Batch(commands, controller::audit);
            pending.put(batch, batch.results().thenAccept(results -> {
                handOver(current.continuations(), () -> continuation.accept(results));
                pending.remove(batch);
            }));
        }
        controller.submit(batch);
        return true;
    }

    /** A command may outlast the producer while other endpoints keep the controller. Its exchange still completes. */
    private void handOver(ExecutorService continuations, Runnable continuation) {
        try {
            continuations.execute(continuation);
        } catch (RejectedExecutionException stopped) {
            endpoint.getCamelContext()
                    .getExecutorServiceManager()
                    .newThread(SharedBus.name("straggler", options), continuation)
                    .start();
        }
    }

    private ParsedBody check(Message message) {
        Object body = message.getBody();
        if (Bodies.isKnown(body)) {
            return checker.apply(body);
        }
        try (InputStream stream = message.getBody(InputStream.class)) {
            return checker.apply(stream != null ? stream : body);
        } catch (IOException | TypeConversionException e) {
            return CommandParser.rejected(
                    new Refusal(Reason.INVALID_COMMAND, "the body cannot be read: " + e.getMessage()));
        }
    }

    private boolean completeNow(
            Exchange exchange, List<CommandResult> results, boolean isArray, AsyncCallback callback) {
        answer(exchange, results, isArray);
        callback.done(true);
        return true;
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
        Running stopped;
        synchronized (pending) {
            stopped = running;
            running = null;
        }
        if (stopped == null) {
            return;
        }
        pending.keySet().forEach(Batch::cancel);
        try {
            CompletableFuture.allOf(pending.values().toArray(CompletableFuture[]::new))
                    .get(2 * options.controller.commandTimeout().toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.debug("{}: stopping with a command under way", stopped.controller(), e);
        }
        endpoint.plant().release(stopped.controller(), options);
        endpoint.getCamelContext()
                .getExecutorServiceManager()
                .shutdownGraceful(stopped.continuations(), STOPPING_MILLIS);
    }
}
