// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.Capabilities;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.control.context.Memory;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.polling.PolledParameters;
import io.github.singledp.internal.control.recovery.PutBack;
import io.github.singledp.internal.control.session.ParameterSession;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.control.takeover.Inspection;
import io.github.singledp.internal.control.takeover.LeftAlone;
import io.github.singledp.internal.control.takeover.Takeover;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.ModuleKind;
import java.time.Duration;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** A controller of which we are the master: it passes the station's events to the current {@link Stage}. */
public final class MasteredController implements Controller, Device {
    private static final long RETRY_PAUSE = Duration.ofMillis(500).toNanos();

    /** What a stop may spend on the parameter channel. The master gives it six seconds in all. */
    private static final long STOP_BUDGET = Duration.ofMillis(4500).toNanos();

    private final Context stated;
    private final CommandQueue commands;
    private final Transitions transitions;
    private final Stage.Host host = new Host();

    /** That of the options, unless the station is found held. */
    private volatile Context context;

    private Stage stage;
    private long pausedUntil;
    private long stopBegan = Long.MAX_VALUE;

    public MasteredController(
            ControllerSettings settings,
            Access access,
            Knowledge knowledge,
            Ticker ticker,
            InstantSource wallClock,
            StateLog log) {

        Capabilities can = new Capabilities(access, settings.layout().module());
        this.stated = new Context(
                settings,
                can,
                knowledge,
                new Memory(settings),
                new ReplyClock(can.settleTime(settings.settleTime()), settings.commandTimeout()),
                new Publisher(settings.address(), settings.model().name(), ticker, wallClock, log),
                new PolledParameters(settings.zones()),
                log);
        this.context = stated;
        this.commands = new CommandQueue(settings.queueSize(), wallClock);
        this.transitions = new Transitions(log::debug);
        this.stage = firstStage(null, null);
    }

    private ControllerSettings settings() {
        return context.settings();
    }

    private Memory memory() {
        return context.memory();
    }

    private Stage firstStage(@Nullable Observation owed, Stage.@Nullable Errand errand) {
        context.wear().forgetAll();
        if (!settings().layout().module().hasImage()) {
            return new ParameterSession(context, host);
        }
        if (settings().onStop() == OnStop.FOUND_HELD) {
            return new LeftAlone(
                    context,
                    settings().layout().lengths(),
                    "the state cannot be learnt in module="
                            + settings().layout().module()
                            + (context.scales() == null && !context.can().hasChannel()
                                    ? " without the option decimals"
                                    : ""));
        }
        return context.can().isDirect()
                ? new Takeover(context, host, owed, errand)
                : Takeover.behindGateway(context, host);
    }

    /** A stage that is entered without a connection begins with the next one. */
    private void enter(Stage next, String cause) {
        stage = next;
        if (transitions.isConnected()) {
            transitions.pass(next.getClass(), cause);
        }
    }

    private void connect(String cause) {
        if (!transitions.isConnected()) {
            transitions.pass(stage.getClass(), cause);
        }
    }

    /** Ends the stage, and returns the state that a put-back would compare with. */
    private @Nullable Observation endStage() {
        context.clock().dropAll();
        context.polled().clear();
        Observation atStake = stage.atStake();
        if (atStake != null) {
            memory().setLast(atStake);
            context.knowledge().note(atStake);
        }
        return atStake;
    }

    /** Ends the stage on purpose. If that ends a process module, a put-back comes first. */
    private void leaveStage(Stage.@Nullable Errand errand, String cause) {
        Observation before = endStage();
        enter(
                before != null && context.can().changesModule()
                        ? new PutBack(context, before, new AfterPutBack(errand))
                        : firstStage(null, errand),
                cause);
    }

    /** The state that a put-back would compare with, if the process module ended now. */
    public @Nullable Observation atStake() {
        return stage.atStake();
    }

    /** Begins with a put-back, for a caller that has itself let an earlier process module end. */
    public void putBackFirst(Observation before) {
        enter(new PutBack(context, before, new AfterPutBack(null)), "an earlier process module has ended");
    }

    /** The module that the controller is taken to want. Any thread may call it. */
    public Layout layout() {
        return memory().layout();
    }

    @Override
    public void submit(Batch batch) {
        commands.submit(
                batch,
                context.takesOnlySwitchOffs() && batch.switchesOff()
                        ? null
                        : publisher().offlineReason());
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
        Layout layout = Layout.all(settings().model())
                .filter(each -> fits(each, found))
                .findFirst()
                .orElse(null);
        // A watchdog with no process module beside it is what a killed process leaves behind.
        if (!found.watchdog() || (layout != null && layout.module().hasImage())) {
            context.knowledge().noteFoundHeld();
            if (stated.settings().onStop() == OnStop.AS_FOUND) {
                context = stated.foundHeld(
                        requireNonNullElse(layout, stated.settings().layout()));
                return resumeIn(stageForHeld(found, layout));
            }
        }
        if (layout == null) {
            return false;
        }
        if (!layout.module().hasImage()) {
            connect("the station is still in the parameter module");
            return stage.module().equals(layout.lengths()) && (!found.watchdog() || wantsWatchdog());
        }
        // Only Set_Prm could mend the watchdog. A held station must have none, and an externalTemperature needs one.
        boolean watchdogFits = found.watchdog()
                ? wantsWatchdog()
                : !wantsWatchdog() || !layout.module().isExtended();
        boolean wanted = layout.module() == settings().layout().module()
                && settings().moduleSizes().contains(layout.moduleZones())
                && watchdogFits;
        if (!wanted && !context.can().changesModule()) {
            connect("the station is in another module");
            return false;
        }
        return resumeIn(Inspection.ofResumed(context, host, layout, found.outputs(), wanted));
    }

    private boolean resumeIn(Stage first) {
        String cause = "the station is still in data exchange";
        enter(first, cause);
        connect(cause);
        return true;
    }

    private Stage stageForHeld(Found found, @Nullable Layout layout) {
        if (layout == null) {
            return new LeftAlone(
                    context,
                    requireNonNullElse(found.module(), ModuleKind.CHANNEL),
                    "the station's module is unknown, or none of model="
                            + settings().model().name());
        }
        return layout.module().hasImage()
                ? Inspection.ofResumed(context, host, layout, found.outputs(), true)
                : firstStage(null, null);
    }

    private static boolean fits(Layout layout, Found found) {
        return found.module() != null
                ? layout.lengths().equals(found.module())
                : found.outputs() != null
                        && layout.lengths().outputBytes() == found.outputs().length();
    }

    @Override
    public boolean wantsWatchdog() {
        return !memory().isHeld() || settings().onStop() == OnStop.HOLD_UNTIL_WATCHDOG;
    }

    @Override
    public boolean wantsRelease() {
        // Before it is connected, a station may yet turn out to be held.
        return !memory().isHeld() && (transitions.isConnected() || settings().onStop() != OnStop.AS_FOUND);
    }

    @Override
    public void prepare(long now) {
        context.clock().setTime(now);
        connect("the station has accepted its module");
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
        context.clock().setTime(now);
        context.offline(fault.message());
    }

    @Override
    public void lost(Fault fault, long now) {
        context.clock().setTime(now);
        transitions.disconnect(fault.message());
        if (fault.kind() == Fault.Kind.CONFIG_REFUSED
                && stage instanceof Inspection inspection
                && inspection.isConfiguring()) {
            memory().sizeRefused();
        }
        if (stage.owesPutBack()) {
            PutBack.warnUnchecked(context);
        }
        endStage();
        context = stated;
        stage = firstStage(null, null);
        goOffline(fault.message(), false);
    }

    private void goOffline(String reason, boolean takesSwitchOff) {
        context.offline(reason, takesSwitchOff);
        commands.interrupt(reason);
        failWhatCannotRun();
    }

    private void failWhatCannotRun() {
        String reason = publisher().offlineReason();
        if (reason != null && context.takesOnlySwitchOffs()) {
            commands.failAllButSwitchOffs(reason);
        } else if (reason != null) {
            commands.failAll(reason);
        }
    }

    @Override
    public void tick(long now) {
        publisher().tick(now);
        if (!commands.isEmpty()) {
            failWhatCannotRun();
            commands.sweep();
        }
    }

    @Override
    public boolean windsDown(long now) {
        context.clock().setTime(now);
        commands.close();
        stopBegan = Math.min(stopBegan, now);
        if (!transitions.isConnected()) {
            return !memory().isHeld();
        }
        // A stage may start another one as it winds down. That one is then asked too.
        Stage asked;
        do {
            asked = stage;
            if (asked.windsDown()) {
                return true;
            }
            if (asked.equals(stage) && needsPutBack()) {
                leaveStage(null, "the last endpoint has stopped");
            }
        } while (!asked.equals(stage));
        return false;
    }

    /** Whether releasing the station ends a process module, or leaves something owed in the parameter module. */
    private boolean needsPutBack() {
        return stage.atStake() != null
                && context.can().changesModule()
                && (!memory().isHeld() || stage instanceof Takeover);
    }

    @Override
    public @Nullable Bytes leave(long now) {
        commands.close();
        if (stage.owesPutBack() || needsPutBack()) {
            PutBack.warnUnchecked(context);
        }
        endStage();
        return stage.lastOutputs();
    }

    private final class AfterPutBack implements PutBack.Sequel {

        private final Stage.@Nullable Errand errand;

        AfterPutBack(Stage.@Nullable Errand errand) {
            this.errand = errand;
        }

        /**
         * An errand changes the unit, in which the owed setpoints would mean other temperatures. At a stop no takeover
         * comes first, so the scale must not be in doubt.
         */
        @Override
        public boolean hasImage() {
            return settings().layout().module().hasImage()
                    && memory().scale().mismatch() == null
                    && (isStopping() ? !memory().scale().isInDoubt() : errand == null);
        }

        @Override
        public boolean isLate() {
            return isStopping() && context.clock().now() - stopBegan >= STOP_BUDGET;
        }

        private boolean isStopping() {
            return stopBegan != Long.MAX_VALUE;
        }

        /** At a stop, leaving the process module once more would undo what it has put back. */
        @Override
        public void begin(@Nullable Observation owed) {
            context.clock().dropAll();
            if (!isStopping()) {
                enter(
                        firstStage(owed, errand),
                        owed == null ? "the put-back is over" : "the rest is owed to the image");
            } else if (owed != null) {
                memory().hold();
                Layout layout = settings().layout().withZones(owed.layout().moduleZones());
                enter(new ProcessSession(context, host, owed.in(layout), null), "only the image can put back the rest");
            }
        }
    }

    private final class Host implements Stage.Host {

        @Override
        public void enter(Stage next, String cause) {
            MasteredController.this.enter(next, cause);
        }

        @Override
        public void takeOverAnew(Stage.@Nullable Errand errand, String cause) {
            leaveStage(errand, cause);
        }

        @Override
        public void block(String reason) {
            boolean reachesChannel =
                    context.can().changesModule() || stage.module().equals(ModuleKind.CHANNEL);
            leaveStage(null, reason);
            goOffline(reason, reachesChannel);
            pausedUntil = context.clock().now() + (stage instanceof PutBack ? 0 : RETRY_PAUSE);
        }
    }
}
