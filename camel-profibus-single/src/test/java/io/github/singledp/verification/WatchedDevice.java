// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import java.util.function.UnaryOperator;

/** Passes everything on, and tells a referee when the master has lost the station, or found it still in data exchange. */
record WatchedDevice(
        Device device, Runnable onLoss, Runnable onFound, UnaryOperator<Bytes> request, UnaryOperator<Bytes> answer)
        implements Device {

    @Override
    public void lost(Fault fault, long now) {
        onLoss.run();
        device.lost(fault, now);
    }

    @Override
    public IoLengths module() {
        return device.module();
    }

    @Override
    public void prepare(long now) {
        device.prepare(now);
    }

    @Override
    public Bytes outputs(long now) {
        Bytes outputs = device.outputs(now);
        return outputs == null ? null : request.apply(outputs);
    }

    @Override
    public void inputs(Bytes inputs, long now) {
        device.inputs(answer.apply(inputs), now);
    }

    @Override
    public void inputsRefused(long now) {
        device.inputsRefused(now);
    }

    @Override
    public void delayed(Fault fault, long now) {
        device.delayed(fault, now);
    }

    @Override
    public void tick(long now) {
        device.tick(now);
    }

    @Override
    public boolean isHurried() {
        return device.isHurried();
    }

    @Override
    public Bytes leave(long now) {
        return device.leave(now);
    }

    @Override
    public boolean resumes(Found found, long now) {
        onFound.run();
        return device.resumes(found, now);
    }

    @Override
    public boolean wantsWatchdog() {
        return device.wantsWatchdog();
    }

    @Override
    public boolean windsDown(long now) {
        return device.windsDown(now);
    }

    @Override
    public boolean wantsRelease() {
        return device.wantsRelease();
    }
}
