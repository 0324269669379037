// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The DP side of a simulated gateway: it passes bytes to and from one station of a master that somebody else steps. */
class GatewayStation implements SimulatedGateway.Backend, Device {
    private final Master master;
    private final int address;
    /** Changes the inputs on their way to the gateway. */
    UnaryOperator<Bytes> answer = fresh -> fresh;

    private @Nullable IoLengths module;
    private Bytes outputs = Bytes.EMPTY;
    private @Nullable Bytes inputs;

    GatewayStation(Master master, int address) {
        this.master = master;
        this.address = address;
    }

    @Override
    public @Nullable Bytes exchange(IoLengths wanted, Bytes standing, long now) {
        if (module == null) {
            master.attach(StationSettings.withoutGsd(address), this);
        }
        module = wanted;
        outputs = standing;
        return inputs != null && inputs.length() == wanted.inputBytes() ? inputs : null;
    }

    boolean sendsZeros() {
        return !outputs.isEmpty() && outputs.isAllZero();
    }

    @Override
    public IoLengths module() {
        return module;
    }

    @Override
    public Bytes outputs(long now) {
        return outputs;
    }

    @Override
    public void inputs(Bytes fresh, long now) {
        inputs = answer.apply(fresh);
    }

    @Override
    public void lost(Fault fault, long now) {
        inputs = null;
    }

    @Override
    public void delayed(Fault fault, long now) {
        inputs = null;
    }

    @Override
    public void prepare(long now) {}

    @Override
    public void inputsRefused(long now) {}

    @Override
    public void tick(long now) {}

    @Override
    public boolean isHurried() {
        return false;
    }

    @Override
    public @Nullable Bytes leave(long now) {
        return null;
    }
}
