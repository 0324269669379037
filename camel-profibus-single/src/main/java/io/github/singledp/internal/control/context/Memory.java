package io.github.singledp.internal.control.context;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What outlives a stage. None of it is ever sent to the controller without a look at the controller first. */
public final class Memory {
    private final ControllerSettings settings;

    private volatile Findings findings = Findings.NONE;
    private volatile Layout layout;
    private InitialState initial;
    private @Nullable Zones zones;
    private @Nullable Scales scales;
    private Readings readings;

    private @Nullable Baseline beforeLoss;
    private @Nullable BigDecimal temperature;
    private int disagreements;
    private boolean sizeSettled;
    private boolean outputsInForce;

    public Memory(ControllerSettings settings) {
        this.settings = settings;
        this.layout = settings.layout();
        this.initial = settings.initial();
        this.readings = new Readings(settings.model());
    }

    /** Any thread may call it. */
    public Findings findings() {
        return findings;
    }

    public void found(Findings.ReadInputs readInputs) {
        findings = new Findings(readInputs, findings.leaving());
        disagreements = 0;
    }

    public void found(Findings.Leaving leaving) {
        findings = new Findings(findings.readInputs(), leaving);
    }

    /** Counts a takeover in which status and parameters disagreed, and returns whether the one before did too. */
    public boolean disagreesAgain() {
        return ++disagreements > 1;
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
        sizeSettled = zones == null;
        layout = sizeSettled
                ? layout.withZones(sizes.get((sizes.indexOf(layout.moduleZones()) + 1) % sizes.size()))
                : settings.layout();
        zones = null;
    }

    /** What the user stated is true of the start alone. */
    public InitialState initial() {
        return initial;
    }

    public void sessionBegan(Zones controlled) {
        initial = InitialState.UNSTATED;
        zones = controlled;
        outputsInForce = true;
        layout = controlled.layout();
        sizeSettled = true;
        beforeLoss = null;
    }

    /** Those of the last session. */
    public @Nullable Zones zones() {
        return zones;
    }

    /** Whether the station's last outputs are those of {@link #zones}, as no takeover has begun since. */
    public boolean areOutputsInForce() {
        return outputsInForce;
    }

    /** Whether resuming takes back a write of this switch, which the gap has failed. */
    public boolean isTakenBack(int zone, Switch which) {
        return outputsInForce
                && zones != null
                && zones.find(zone).filter(last -> last.isInOpenWrite(which)).isPresent();
    }

    public void takeoverBegan() {
        outputsInForce = false;
    }

    public @Nullable Scales scales() {
        return scales;
    }

    public void setScales(@Nullable Scales current) {
        scales = current;
    }

    /** Those of the last takeover. A module without a channel has no others. */
    public Readings readings() {
        return readings;
    }

    public void setReadings(Readings taken) {
        readings = taken;
        temperature = taken.get(1, Measurement.TEMPERATURE);
    }

    public void noteTemperature(ZoneInputs firstZone) {
        Integer raw = firstZone.raw().get(Measurement.TEMPERATURE);
        temperature = raw == null || scales == null ? null : scales.degrees(raw);
    }

    /** Whether this image is all zeros although the controller was not at zero degrees when last seen. */
    public boolean isBlank(Bytes image) {
        return image.isAllZero() && (temperature == null || temperature.abs().compareTo(BigDecimal.ONE) > 0);
    }

    public @Nullable Baseline beforeLoss() {
        return beforeLoss;
    }

    public void setBeforeLoss(@Nullable Baseline baseline) {
        beforeLoss = baseline;
    }
}
