package io.github.singledp.internal.control;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.polling.PolledParameters;
import io.github.singledp.internal.control.session.ParameterSession;
import io.github.singledp.internal.control.session.Release;
import io.github.singledp.internal.control.session.Stage;
import io.github.singledp.internal.control.takeover.GatewayStart;
import io.github.singledp.internal.control.takeover.Resumption;
import io.github.singledp.internal.control.takeover.Takeover;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.model.Layout;
import java.time.Duration;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** A controller of which we are the master: it passes the station's events to the current {@link Stage}. */
public final class MasteredController implements Controller, Device {
    private static final long RETRY_PAUSE = Duration.ofMillis(500).toNanos();

    private static final Duration LONGEST_HOLD_TIME = Duration.ofSeconds(2);

    private final Context context;
    private final ControllerSettings settings;
    private final Memory memory;
    private final CommandQueue commands;
    private final Stage.Host host = new Host();

    private Stage stage;
    private long pausedUntil;
    private long stopBegan = Long.MAX_VALUE;
    /** False from a loss until the station has been resumed or configured. Until then its module is unknown. */
    private boolean connected;

    public MasteredController(
            ControllerSettings settings,
            Access access,
            WearGuard wear,
            Ticker ticker,
            InstantSource wallClock,
            StateLog log) {
        this.settings = settings;
        this.memory = new Memory(settings);
        this.context = new Context(
                settings,
                access,
                memory,
                new ReplyClock(settleTime(settings, access), settings.commandTimeout()),
                wear,
                new Publisher(settings.address(), settings.model().name(), ticker, wallClock, log),
                new PolledParameters(settings.zones()),
                log);
        this.commands = new CommandQueue(settings.queueSize(), wallClock);
        this.stage = firstStage(null);
    }

    /** A gateway's inputs are no reply to our outputs. Without a channel, only its hold time shows that those arrive. */
    private static Duration settleTime(ControllerSettings settings, Access access) {
        return access == Access.GATEWAY && !settings.layout().module().hasChannel()
                ? settings.settleTime().plus(LONGEST_HOLD_TIME)
                : settings.settleTime();
    }

    /** {@code left} is the state of the process module that we are about to end, if any. */
    private Stage firstStage(@Nullable Baseline left) {
        context.clock().dropAll();
        context.wear().forgetAll();
        if (!settings.layout().module().hasImage()) {
            return new ParameterSession(context, host, left);
        }
        return context.access() == Access.GATEWAY
                ? GatewayStart.stage(context, host)
                : new Takeover(context, host, left);
    }

    /** Any thread may call it. */
    public Findings findings() {
        return memory.findings();
    }

    /** The module that the controller is taken to want. Any thread may call it. */
    public Layout layout() {
        return memory.layout();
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
    public boolean resumes(Found found, long now) {
        context.clock().setTime(now);
        Layout layout = Layout.all(settings.model())
                .filter(each -> fits(each, found))
                .findFirst()
                .orElse(null);
        if (layout == null) {
            return false;
        }
        connected = true;
        if (!layout.module().hasImage()) {
            return stage.module().equals(layout.lengths()) && (!found.watchdog() || wantsWatchdog());
        }
        // Only Set_Prm could mend the watchdog. A held station must have none, and an externalTemperature needs one.
        boolean watchdogFits = found.watchdog()
                ? wantsWatchdog()
                : !wantsWatchdog() || !layout.module().isExtended();
        boolean wanted = layout.module() == settings.layout().module()
                && settings.moduleSizes().contains(layout.moduleZones())
                && watchdogFits;
        if (!wanted && context.access() != Access.ANY_MODULE) {
            return false;
        }
        context.clock().dropAll();
        stage = new Resumption(context, host, layout, wanted, found.outputs());
        return true;
    }

    private static boolean fits(Layout layout, Found found) {
        return found.module() != null
                ? layout.lengths().equals(found.module())
                : found.outputs() != null
                        && layout.lengths().outputBytes() == found.outputs().length();
    }

    @Override
    public boolean wantsWatchdog() {
        return settings.onStop() != OnStop.HOLD && !isHeldAfterAll();
    }

    @Override
    public boolean wantsRelease() {
        return !settings.holds() && !isHeldAfterAll();
    }

    private boolean isHeldAfterAll() {
        return stage instanceof Release release && release.holds();
    }

    @Override
    public void prepare(long now) {
        context.clock().setTime(now);
        connected = true;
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
        return context.clock().now() >= pausedUntil && (stage.runsBetweenCycles() || !commands.isEmpty());
    }

    @Override
    public void delayed(Fault fault, long now) {
        publisher().offline(fault.message(), now);
    }

    @Override
    public void lost(Fault fault, long now) {
        context.clock().setTime(now);
        connected = false;
        if (stage instanceof Release) {
            return;
        }
        if (fault.kind() == Fault.Kind.CONFIG_REFUSED
                && stage instanceof Takeover takeover
                && takeover.isConfiguring()) {
            memory.sizeRefused();
        }
        Baseline atStake = stage.baseline();
        if (atStake != null) {
            memory.setBeforeLoss(atStake);
        }
        startOver(fault.message(), null);
    }

    private void startOver(String reason, @Nullable Baseline left) {
        context.polled().clear();
        stage = firstStage(left);
        context.offline(reason);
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
    public boolean windsDown(long now) {
        context.clock().setTime(now);
        commands.close();
        stopBegan = Math.min(stopBegan, now);
        if (!connected || stage.windsDown()) {
            return connected || !settings.holds();
        }
        Baseline atStake = stage.baseline();
        if (atStake == null || !mustRecover()) {
            return false;
        }
        context.clock().dropAll();
        stage = new Release(context, atStake, stopBegan);
        return true;
    }

    private boolean mustRecover() {
        return !settings.holds() && context.access() == Access.ANY_MODULE;
    }

    @Override
    public @Nullable Bytes leave(long now) {
        commands.close();
        if (stage instanceof Release ? stage.windsDown() : mustRecover() && stage.baseline() != null) {
            Release.warnUnchecked(context);
        }
        return stage.lastOutputs();
    }

    private final class Host implements Stage.Host {
        @Override
        public void enter(Stage next) {
            stage = next;
        }

        @Override
        public void takeOverAnew() {
            memory.setBeforeLoss(null);
            stage = firstStage(stage.baseline());
        }

        @Override
        public void block(String reason) {
            Baseline left = stage.baseline();
            startOver(reason, left);
            pausedUntil =
                    context.clock().now() + (left == null || context.access() != Access.ANY_MODULE ? RETRY_PAUSE : 0);
        }
    }
}
