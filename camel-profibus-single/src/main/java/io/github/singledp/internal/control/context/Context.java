// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import static java.util.Objects.requireNonNull;

import io.github.singledp.internal.command.CommandQueue;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.control.polling.PolledParameters;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Model;
import org.jspecify.annotations.Nullable;

/** What the stages of one controller share. */
public record Context(
        ControllerSettings settings,
        Capabilities can,
        Knowledge knowledge,
        Memory memory,
        ReplyClock clock,
        Publisher publisher,
        PolledParameters polled,
        StateLog log) {

    public Model model() {
        return settings.model();
    }

    public WearGuard wear() {
        return knowledge.wear();
    }

    /** The image's decimal places as last read, unless the options state others. Null if neither tells. */
    public @Nullable Scales scales() {
        Scales read = knowledge.scales();
        Scales stated = settings.scalesWithoutReading();
        return read == null || (stated != null && stated.temperature() != read.temperature()) ? stated : read;
    }

    /** Whether ending the process module is allowed, and not known to do harm. */
    public boolean mayLeave() {
        return can.changesModule()
                && !settings.holds()
                && knowledge.findings().leaving() != Findings.Leaving.CLEARS_STATE;
    }

    /** For a station that is found held. Nothing may then end its module. */
    public Context foundHeld(Layout running) {
        int zones = settings.zones();
        if (!running.module().hasImage()) {
            running = running.withZones(settings.layout().moduleZones());
        } else if (zones > running.moduleZones()) {
            // Commands may ask for any zone, but only a consumer expects it to exist.
            zones = publisher.subscriptions().isEmpty() ? 1 : running.moduleZones();
        }
        ControllerSettings held = settings.foundHeld(running, zones);
        return new Context(
                held,
                new Capabilities(Access.FIXED_MODULE, running.module()),
                knowledge,
                new Memory(held),
                clock,
                publisher,
                polled,
                log);
    }

    public ParameterChannel newChannel() {
        return new ParameterChannel(model(), clock);
    }

    public void warn(String message) {
        log.warnOfMachine(message, clock.now());
    }

    /** Warns that the controller is, or may be, left otherwise than anyone has asked for. */
    public void warnOfChange(String message) {
        knowledge.noteLeftChanged();
        warn(message);
    }

    public void offline(String reason) {
        offline(reason, false);
    }

    /** {@code takesSwitchOff} is whether a stage will soon have a parameter channel, and call {@link #runSwitchOffs}. */
    public void offline(String reason, boolean takesSwitchOff) {
        memory.setTakesSwitchOff(takesSwitchOff);
        polled.clear();
        publisher.offline(reason, clock.now());
    }

    /** Whether the controller is offline by our choice, and can be switched off all the same. Any thread may call it. */
    public boolean takesOnlySwitchOffs() {
        return memory.takesSwitchOff() && publisher.offlineReason() != null;
    }

    /** Does nothing unless {@link #takesOnlySwitchOffs}. */
    public void runSwitchOffs(CommandQueue commands, CommandQueue.Runner runner) {
        if (takesOnlySwitchOffs()) {
            commands.runSwitchOffs(runner, requireNonNull(publisher.offlineReason()));
        }
    }
}
