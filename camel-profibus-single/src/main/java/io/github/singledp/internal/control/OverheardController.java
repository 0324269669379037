// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.dp.master.Monitor;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.image.ZoneState;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ZoneInputs;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A controller that another master runs. Its images are decoded from that master's exchanges. */
public final class OverheardController implements Controller, Monitor.Listener {
    private final ControllerSettings settings;
    private final Scales scales;
    private final Publisher publisher;
    private final CommandQueue commands;
    private @Nullable Layout layout;
    /** The outputs that the next inputs describe. */
    private Bytes lastOutputs = Bytes.EMPTY;

    private Bytes lastImages = Bytes.EMPTY;

    public OverheardController(ControllerSettings settings, Ticker ticker, InstantSource wallClock, StateLog log) {
        this.settings = settings;
        this.scales = requireNonNull(settings.scalesWithoutReading());
        this.publisher = new Publisher(settings.address(), settings.model().name(), ticker, wallClock, log);
        this.commands = new CommandQueue(settings.queueSize(), wallClock);
    }

    @Override
    public void overheard(Bytes outputs, Bytes inputs, long now) {
        IoLengths lengths = new IoLengths(outputs.length(), inputs.length());
        if (layout == null || !layout.lengths().equals(lengths)) {
            layout = Layout.fitting(settings.model(), lengths).stream()
                    .filter(candidate -> candidate.module().hasImage() && candidate.moduleZones() >= settings.zones())
                    .findFirst()
                    .orElse(null);
            forget();
        }
        if (layout == null) {
            publisher.offline(
                    "the other master exchanges %s, which is no process image of the %s; check model and zones"
                            .formatted(lengths, settings.model().name()),
                    now);
            return;
        }
        if (!lastOutputs.isEmpty()) {
            publish(layout.image(), inputs, now);
        }
        lastOutputs = outputs;
    }

    private void publish(IoLengths image, Bytes inputs, long now) {
        Bytes images = lastOutputs.slice(0, image.outputBytes()).concat(inputs.slice(0, image.inputBytes()));
        if (images.equals(lastImages)) {
            publisher.confirm(now);
        } else {
            lastImages = images;
            publisher.publish(
                    IntStream.rangeClosed(1, settings.zones())
                            .mapToObj(zone -> state(inputs, zone))
                            .toList(),
                    Map.of(),
                    now);
        }
    }

    /** The setpoint in the outputs is the controller's only while it obeys them. */
    private ZoneState state(Bytes inputs, int zone) {
        Model model = settings.model();
        ZoneInputs status = model.decode(inputs, zone);
        boolean obeyed = status.remote() && !status.setpointRejected();
        return ZoneState.fromImage(
                model, status, scales, obeyed ? scales.degrees(model.setpointIn(lastOutputs, zone)) : null);
    }

    @Override
    public void lost(Fault fault, long now) {
        forget();
        publisher.offline(fault.message(), now);
    }

    private void forget() {
        lastOutputs = Bytes.EMPTY;
        lastImages = Bytes.EMPTY;
    }

    @Override
    public void tick(long now) {
        publisher.tick(now);
        String reason = publisher.offlineReason();
        if (reason != null) {
            commands.failAll(reason);
        } else if (publisher.isOnline()) {
            commands.run(this::read);
        }
        commands.sweep();
    }

    private CompletableFuture<?> read(RunningCommand running) {
        Object value =
                running.command.isRead() ? publisher.valueOf(running.command.zone(), running.command.subject()) : null;
        if (value == null) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "with listenOnly=true, only values of the process image can be read");
        }
        return CompletableFuture.completedFuture(value);
    }

    @Override
    public void submit(Batch batch) {
        commands.submit(batch, publisher.offlineReason());
    }

    @Override
    public void subscribe(Subscription subscription) {
        publisher.subscribe(subscription);
    }

    @Override
    public void unsubscribe(Subscription subscription) {
        publisher.unsubscribe(subscription);
    }

    @Override
    public Publisher publisher() {
        return publisher;
    }
}
