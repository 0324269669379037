package io.github.singledp.internal.control;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ReplyClock;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.control.polling.PolledParameters;
import io.github.singledp.internal.control.session.ParameterSession;
import io.github.singledp.internal.control.session.Stage;
import io.github.singledp.internal.control.takeover.Takeover;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A controller of which we are the master: it passes the station's events to the current {@link Stage}. */
public final class MasteredController implements Controller, Device {
    private static final long RETRY_PAUSE = Duration.ofMillis(500).toNanos();

    private final Context context;
    private final CommandQueue commands;
    private final Takeover.Memory memory;
    private final Stage.Host host = new Host();
    private Stage stage;
    private long pausedUntil;

    /** {@code hasParameterModule} is false if the GSD file lacks the module in which the takeover reads. */
    public MasteredController(
            ControllerSettings settings,
            boolean hasParameterModule,
            WearGuard wear,
            Ticker ticker,
            InstantSource wallClock,
            StateLog log) {
        Publisher publisher = new Publisher(settings.address(), settings.model().name(), ticker, wallClock, log);
        this.context = new Context(
                settings,
                new ReplyClock(settings.settleTime(), settings.commandTimeout()),
                wear,
                publisher,
                new PolledParameters(settings.zones()),
                log);
        this.memory = new Takeover.Memory(hasParameterModule);
        this.commands = new CommandQueue(settings.queueSize(), wallClock);
        this.stage = firstStage();
    }

    private Stage firstStage() {
        context.wear().forgetAll();
        return context.settings().layout().module().hasImage()
                ? new Takeover(context, host, memory)
                : new ParameterSession(context, host);
    }

    @Override
    public void submit(Batch batch) {
        commands.submit(batch, publisher().offlineReason());
    }

    @Override
    public void subscribe(Subscription subscription) {
        publisher().subscribe(subscription);
        context.polled().planFor(publisher().subscriptions());
    }

    @Override
    public void unsubscribe(Subscription subscription) {
        publisher().unsubscribe(subscription);
        context.polled().planFor(publisher().subscriptions());
    }

    @Override
    public Publisher publisher() {
        return context.publisher();
    }

    @Override
    public IoLengths module() {
        return stage.module();
    }

    @Override
    public void prepare(long now) {
        context.clock().setTime(now);
        if (stage.isSpent() && !commands.isRunning()) {
            stage = firstStage();
        }
        if (now >= pausedUntil) {
            stage.prepare(commands);
        }
    }

    @Override
    public @Nullable Bytes outputs(long now) {
        return stage.outputs();
    }

    @Override
    public void inputs(Bytes inputs, long now) {
        context.clock().setTime(now);
        context.clock().countReply();
        stage.inputs(inputs);
        context.clock().check();
    }

    @Override
    public void inputsRefused(long now) {
        context.clock().setTime(now);
        stage.inputsRefused();
    }

    @Override
    public boolean isHurried() {
        return context.clock().now() >= pausedUntil && (stage.isHurried() || !commands.isEmpty());
    }

    @Override
    public void delayed(Fault fault, long now) {
        if (commands.isRunning()) {
            lost(fault, now);
        } else {
            publisher().offline(fault.message(), now);
        }
    }

    @Override
    public void lost(Fault fault, long now) {
        if (stage instanceof Takeover) {
            // Perhaps another device will answer next time.
            memory.refusesReadInputs = false;
        }
        startOver(fault.message(), now);
    }

    private void startOver(String reason, long now) {
        context.clock().dropAll();
        context.polled().clear();
        stage = firstStage();
        publisher().offline(reason, now);
        commands.failAll(reason);
    }

    @Override
    public void tick(long now) {
        publisher().tick(now);
        if (!commands.isEmpty()) {
            String reason = publisher().offlineReason();
            if (reason != null) {
                commands.failAll(reason);
            }
            commands.sweep();
        }
    }

    @Override
    public @Nullable Bytes leave(long now) {
        commands.close();
        return stage.farewell();
    }

    private final class Host implements Stage.Host {
        @Override
        public void enter(Stage next) {
            stage = next;
        }

        @Override
        public void block(String reason) {
            startOver(reason, context.clock().now());
            pausedUntil = context.clock().now() + RETRY_PAUSE;
        }

        @Override
        public <T> CompletableFuture<T> detached(Function<ParameterChannel, CompletableFuture<T>> work) {
            CompletableFuture<ParameterChannel> ready = new CompletableFuture<>();
            CompletableFuture<T> done = ready.thenCompose(work);
            stage = new Takeover(context, this, memory, channel -> {
                ready.complete(channel);
                return done.handle((value, failure) -> true);
            });
            return done;
        }
    }
}
