// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.internal.tools.SideEffects;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;

/** A session in which the command itself is the master of the bus. */
public final class BusSession implements Session {
    private static final Duration RETRY_PAUSE = Duration.ofMillis(100);

    private final CamelContext camel = new DefaultCamelContext();
    private final SideEffects effects = new SideEffects(camel);
    private final Endpoint endpoint;
    private final ProducerTemplate template;
    private final Duration patience;
    private final StopRequest stop;
    private boolean answered;

    /** {@code patience} is for a station that does not answer yet, as its chip may be searching for the baud rate. */
    public BusSession(int address, Map<String, Object> options, Duration patience, StopRequest stop) {
        this.patience = patience;
        this.stop = stop;
        camel.disableJMX();
        camel.start();
        endpoint = camel.getEndpoint("singledp:" + address, options);
        template = camel.createProducerTemplate();
    }

    @Override
    public List<CommandResult> send(List<?> commands) throws StoppedException {
        long deadline = System.nanoTime() + patience.toNanos();
        List<CommandResult> results = sendOnce(commands);
        while (!answered && noneRan(results) && isWorthWaitingFor() && System.nanoTime() - deadline < 0) {
            stop.pause(RETRY_PAUSE);
            results = sendOnce(commands);
        }
        answered = true;
        return results;
    }

    /** Only these results allow a second try: both promise that nothing changed. */
    static boolean noneRan(List<CommandResult> results) {
        return results.stream().anyMatch(result -> result.reason() == Reason.OFFLINE)
                && results.stream()
                        .allMatch(result -> result.reason() == Reason.OFFLINE || result.reason() == Reason.SKIPPED);
    }

    /** False if no request went out, as with a missing port or another master. Waiting does not mend those. */
    private boolean isWorthWaitingFor() {
        return SingleDpComponent.controllers(camel).stream()
                .anyMatch(status -> isGettingReady(status)
                        || status.timeouts() > 0
                        || status.damagedTelegrams() > 0
                        || status.diagnosis() != null);
    }

    /** A PROFINET device has a cycle once it has accepted the connection. */
    private static boolean isGettingReady(ControllerStatus status) {
        return ProfinetPorts.includes(status.port()) && !status.cycleTime().isZero();
    }

    private List<CommandResult> sendOnce(List<?> commands) throws StoppedException {
        stop.throwIfRequested();
        Exchange exchange = endpoint.createExchange();
        exchange.getMessage().setBody(commands);
        Exchange done = stop.await(template.asyncSend(endpoint, exchange));
        if (done.getException() != null) {
            throw new Failure(Failure.oneLine(done.getException()), done.getException());
        }
        Object body = done.getMessage().getBody();
        return (body instanceof List<?> list ? list : List.of(body))
                .stream().map(CommandResult.class::cast).toList();
    }

    @Override
    public Images watch() throws Exception {
        stop.throwIfRequested();
        BlockingQueue<ProcessImage> images = new ArrayBlockingQueue<>(16);
        camel.addService(endpoint.createConsumer(
                exchange -> images.put(exchange.getMessage().getBody(ProcessImage.class))));
        return () -> images.poll(1, TimeUnit.SECONDS);
    }

    @Override
    public StopRequest stop() {
        return stop;
    }

    public SideEffects effects() {
        return effects;
    }

    /** Throws if the controller may be left changed unasked. */
    @Override
    public void close() {
        template.stop();
        camel.stop();
        if (effects.wasLeftChanged()) {
            throw new Failure("the controller may not be as it was; read the warning above, and look at its display");
        }
    }
}
