package io.github.singledp.internal.wiring;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.profinet.DataHandler;
import org.jspecify.annotations.Nullable;

/** Shows a gateway's cyclic data to the controller code as if it came from a DP station, whose bytes it carries. */
public record GatewayHandler(Device device) implements DataHandler {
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
    public void delayed(String reason, long now) {
        device.delayed(new Fault(Fault.Kind.NOT_READY, reason), now);
    }

    @Override
    public void lost(String reason, long now) {
        device.lost(new Fault(Fault.Kind.LEFT_DATA_EXCHANGE, reason), now);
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
