// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What outlives a stage, but not the route: it depends on the options, or on our having been the only master. */
public final class Memory {

    private final ControllerSettings settings;
    private final ScaleVerdict scale = new ScaleVerdict();

    private volatile Layout layout;
    private InitialState initial;
    private Readings readings;
    private @Nullable Observation last;
    private Detour detour = new Detour();
    private boolean nearZeroDegrees;
    private int disagreements;
    private boolean sizeSettled;
    private boolean sizeProven;
    private boolean outputsInForce;
    private boolean held;
    private volatile boolean takesSwitchOff;

    public Memory(ControllerSettings settings) {
        this.settings = settings;
        this.layout = settings.layout();
        this.initial = settings.initial();
        this.readings = new Readings(settings.model());
        this.held = settings.holds();
    }

    /** The module that the controller is taken to want. Any thread may call it. */
    public Layout layout() {
        return layout;
    }

    public void tryOut(Layout likely) {
        layout = likely;
    }

    /** Whether the station's answer to Chk_Cfg has decided the size, which outranks what its zones suggest. */
    public boolean isSizeSettled() {
        return sizeSettled;
    }

    /** The station has refused this size. If it once took it, this may be another controller, whose zones will tell. */
    public void sizeRefused() {
        List<Integer> sizes = settings.moduleSizes();
        sizeSettled = !sizeProven;
        layout = sizeProven
                ? settings.layout()
                : layout.withZones(sizes.get((sizes.indexOf(layout.moduleZones()) + 1) % sizes.size()));
        sizeProven = false;
    }

    /** What the user stated is true of the start alone. */
    public InitialState initial() {
        return initial;
    }

    /** The station has had its first outputs in this module. */
    public void sessionBegan(Layout running) {
        initial = InitialState.UNSTATED;
        layout = running;
        sizeSettled = true;
        sizeProven = true;
        outputsInForce = true;
        disagreements = 0;
        detour = new Detour();
    }

    /** The state in the last process module, unless it has been compared with the parameters since. */
    public @Nullable Observation last() {
        return last;
    }

    public void setLast(@Nullable Observation state) {
        last = state;
    }

    /** The station has left the process module, and its outputs with it. */
    public void forgetOutputs() {
        last = null;
        outputsInForce = false;
    }

    /** Whether {@link #last} is what the station's outputs hold. */
    public boolean areOutputsInForce() {
        return outputsInForce && last != null;
    }

    /** Those of the last takeover. A module without a channel has no others. */
    public Readings readings() {
        return readings;
    }

    public void takeoverRead(Readings taken) {
        readings = taken;
        noteTemperature(taken.get(1, Measurement.TEMPERATURE));
    }

    public void noteTemperature(@Nullable BigDecimal degrees) {
        nearZeroDegrees = degrees != null && degrees.abs().compareTo(BigDecimal.ONE) <= 0;
    }

    /** Whether this image is all zeros although the controller was not at zero degrees when last seen. */
    public boolean isBlank(Bytes image) {
        return image.isAllZero() && !nearZeroDegrees;
    }

    /** Counts a takeover in which status and parameters disagreed, and returns whether the one before did too. */
    public boolean disagreesAgain() {
        return ++disagreements > 1;
    }

    public ScaleVerdict scale() {
        return scale;
    }

    /** The one since the last process outputs. */
    public Detour detour() {
        return detour;
    }

    /** Whether the last reason to be offline leaves a way to switch off. Any thread may call it. */
    boolean takesSwitchOff() {
        return takesSwitchOff;
    }

    void setTakesSwitchOff(boolean takes) {
        takesSwitchOff = takes;
    }

    /** Whether the station is to stay in data exchange after the stop. */
    public boolean isHeld() {
        return held;
    }

    public void hold() {
        held = true;
    }
}
