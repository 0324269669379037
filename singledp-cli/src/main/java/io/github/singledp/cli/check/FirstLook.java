// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.tools.Probe;
import org.jspecify.annotations.Nullable;

/**
 * Meets the station in the parameter module, and tries Rd_Inp there. A station that is held is left
 * exactly as it is, because any set-up would end its module.
 */
final class FirstLook implements Device {
    /** Reads the temperature of zone 1. Some firmware is not ready before it has had outputs. */
    private static final Bytes HARMLESS_READ = Bytes.of(0x7F, 1, 0x10, 0, 0x10, 0, 0, 0);

    private enum Step {
        MEETING,
        EXCHANGING,
        READING_INPUTS,
        DONE,
        HELD
    }

    int identNumber;

    private Step step = Step.MEETING;
    private IoLengths module = Probe.PARAMETER_MODULE;
    private @Nullable Fault fault;

    boolean isOver() {
        return step == Step.DONE || isHeld();
    }

    boolean isHeld() {
        return step == Step.HELD;
    }

    @Nullable
    Fault fault() {
        return fault;
    }

    @Override
    public boolean resumes(Found found, long now) {
        if (!found.watchdog() || !Probe.PARAMETER_MODULE.equals(found.module())) {
            module = found.module() != null ? found.module() : module;
            step = Step.HELD;
        }
        return isHeld();
    }

    @Override
    public IoLengths module() {
        return module;
    }

    @Override
    public void prepare(long now) {
        step = step == Step.MEETING ? Step.EXCHANGING : step;
    }

    @Override
    public @Nullable Bytes outputs(long now) {
        return step == Step.EXCHANGING ? HARMLESS_READ : null;
    }

    @Override
    public void inputs(Bytes inputs, long now) {
        if (!isOver()) {
            step = step == Step.EXCHANGING ? Step.READING_INPUTS : Step.DONE;
        }
    }

    @Override
    public void inputsRefused(long now) {
        step = isHeld() ? step : Step.DONE;
    }

    @Override
    public void lost(Fault cause, long now) {
        fault = cause;
    }

    @Override
    public void delayed(Fault cause, long now) {
        fault = cause;
    }

    @Override
    public void tick(long now) {}

    @Override
    public boolean isHurried() {
        return true;
    }

    @Override
    public @Nullable Bytes leave(long now) {
        return null;
    }

    @Override
    public boolean wantsRelease() {
        // Before it has been set up, a station may yet turn out to be held.
        return !isHeld() && step != Step.MEETING;
    }
}
