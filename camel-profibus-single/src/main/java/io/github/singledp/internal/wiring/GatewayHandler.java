// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.profinet.DataHandler;
import io.github.singledp.profinet.DeviceSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Shows a gateway's cyclic data to the controller code as if it came from a DP station, whose bytes it carries. */
public final class GatewayHandler implements DataHandler {
    /** A gateway that has refused the parameter module may be fixed to the other one. */
    private static final long DETOUR_PAUSE = Duration.ofMinutes(1).toNanos();

    private final Device device;
    private final DeviceSettings stated;
    private final @Nullable DeviceSettings detour;
    private final StateLog log;
    private String withheldReason = "";
    private long nextDetour = Long.MIN_VALUE;

    /** @param detour the parameter module, in which to learn the state if the process module does not show it */
    public GatewayHandler(Device device, DeviceSettings stated, @Nullable DeviceSettings detour, StateLog log) {
        this.device = device;
        this.stated = stated;
        this.detour = detour;
        this.log = log;
    }

    private boolean isOnDetour() {
        return detour != null && device.module().equals(ModuleKind.CHANNEL);
    }

    @Override
    public @Nullable DeviceSettings settings() {
        return isOnDetour() ? detour : stated;
    }

    @Override
    public @Nullable Bytes outputs(long now) {
        device.prepare(now);
        return device.outputs(now);
    }

    @Override
    public void inputs(Bytes inputs, long now) {
        device.inputs(inputs, now);
    }

    @Override
    public void inputsWithheld(String reason, long now) {
        withheldReason = reason;
        delayed(reason, now);
        if (detour != null && now >= nextDetour) {
            device.inputsRefused(now);
        }
    }

    @Override
    public void delayed(String reason, long now) {
        device.delayed(new Fault(Fault.Kind.NOT_READY, reason), now);
    }

    @Override
    public void lost(String reason, long now) {
        boolean detourFailed = isOnDetour();
        nextDetour = detourFailed ? now + DETOUR_PAUSE : nextDetour;
        device.lost(new Fault(Fault.Kind.LEFT_DATA_EXCHANGE, detourFailed ? withheldReason : reason), now);
    }

    @Override
    public void alarm(String text, long now) {
        log.warn("the gateway reports: " + text, now);
    }

    @Override
    public void tick(long now) {
        device.tick(now);
    }

    @Override
    public @Nullable Bytes leave(long now) {
        return device.leave(now);
    }
}
