// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.outputs.ZoneControl;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gives an SSC its actual value. No status bit confirms that, so it must have had time for it and not objected. */
record ExternalTemperatureWrite(
        ImageCommands commands,
        RunningCommand running,
        ZoneControl zone,
        @Nullable BigDecimal value) {
    private static final BigDecimal COLDEST = BigDecimal.valueOf(-30);
    private static final BigDecimal HOTTEST = BigDecimal.valueOf(400);

    CompletableFuture<?> run() {
        ControllerSettings settings = commands.context().settings();
        if (!settings.layout().module().isExtended()) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "externalTemperature needs module=extended or module=extended-combined");
        }
        BigDecimal fitted = value == null ? null : checked(value, settings);
        Integer raw = fitted == null ? null : Decimals.raw(fitted);
        Proposal proposal = commands.propose(running, zone, outputs -> outputs.withExternalTemperature(raw));
        if (raw == null) {
            zone.endExternalTemperature();
        }
        CompletableFuture<?> seen = commands.context().can().hasChannel()
                ? commands.image().channel().read(commands.setpointOf(zone))
                : commands.clock().untilSettled();
        return proposal.await(seen::isDone, "the controller did not answer; the last confirmed value stays")
                .thenCompose(done -> seen)
                .thenApply(answered -> {
                    if (zone.status().setpointRejected() && !proposal.rejectedBefore()) {
                        throw new Refusal(Reason.DEVICE_ERROR, "the controller rejected the value");
                    }
                    zone.accept();
                    commands.image().renewExternalTemperature();
                    return fitted;
                });
    }

    private BigDecimal checked(BigDecimal temperature, ControllerSettings settings) {
        if (settings.holds() && settings.onStop() != ControllerSettings.OnStop.HOLD_UNTIL_WATCHDOG) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE,
                    "with onStop=hold the station has no watchdog, so after a crash or a cut cable an externalTemperature"
                            + " would stay in control for good; state a watchdog, or leave onStop out");
        }
        if (temperature.compareTo(COLDEST) < 0 || temperature.compareTo(HOTTEST) > 0) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE,
                    "externalTemperature must be from -30 to 400, not " + Refusal.quote(temperature));
        }
        return Decimals.fit(
                Operation.EXTERNAL_TEMPERATURE, temperature, commands.image().decimals());
    }
}
