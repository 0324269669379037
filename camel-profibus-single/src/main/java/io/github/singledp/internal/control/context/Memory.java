package io.github.singledp.internal.control.context;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.channel.Resolution;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What outlives a stage, but not the route: it depends on the options, or on our having been the only master. */
public final class Memory {

    /** Why no setpoint can be put into the image while the controller has this resolution. */
    public record ScaleMismatch(String reason, Resolution resolution) {}

    private static final long GATEWAY_TRY_PERIOD = Duration.ofMinutes(1).toNanos();

    private final ControllerSettings settings;

    private volatile Layout layout;
    private InitialState initial;
    private Readings readings;
    private @Nullable Observation last;
    private @Nullable ScaleMismatch scaleMismatch;
    private @Nullable Resolution acceptedResolution;
    private boolean scaleInDoubt;
    private boolean nearZeroDegrees;
    private int disagreements;
    private boolean sizeSettled;
    private boolean sizeProven;
    private boolean outputsInForce;
    private boolean held;
    private volatile boolean takesSwitchOff;
    private long nextGatewayTry;
    private long mayEvacuateSince = Long.MAX_VALUE;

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
        nextGatewayTry = 0;
        restartTimeOnSinceEvacuation();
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
        acceptedResolution = null;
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

    /** Whether the last look at the image, before any outputs, did not bear out the channel's scale. */
    public boolean isScaleInDoubt() {
        return scaleInDoubt;
    }

    public void setScaleInDoubt(boolean inDoubt) {
        scaleInDoubt = inDoubt;
    }

    public @Nullable ScaleMismatch scaleMismatch() {
        return scaleMismatch;
    }

    public void setScaleMismatch(@Nullable ScaleMismatch mismatch) {
        scaleMismatch = mismatch;
    }

    /** The one with which the image's scale was last checked. Null until that is done after a takeover. */
    public @Nullable Resolution acceptedResolution() {
        return acceptedResolution;
    }

    public void setAcceptedResolution(@Nullable Resolution resolution) {
        acceptedResolution = resolution;
    }

    /** Whether the last reason to be offline leaves a way to switch off. Any thread may call it. */
    boolean takesSwitchOff() {
        return takesSwitchOff;
    }

    void setTakesSwitchOff(boolean takes) {
        takesSwitchOff = takes;
    }

    /** Whether it is time to see if a gateway shows the process image again. If so, that counts as done. */
    public boolean triesGatewayAgain(long now) {
        boolean due = now >= nextGatewayTry;
        nextGatewayTry = due ? now + GATEWAY_TRY_PERIOD : nextGatewayTry;
        return due;
    }

    /** For how long takeovers have found the unit on, and not cooling, since its evacuation was lost from sight. */
    public long timeOnSinceEvacuation(long now) {
        mayEvacuateSince = Math.min(mayEvacuateSince, now);
        return now - mayEvacuateSince;
    }

    public void restartTimeOnSinceEvacuation() {
        mayEvacuateSince = Long.MAX_VALUE;
    }

    /** Whether the station is to stay in data exchange after the stop. */
    public boolean isHeld() {
        return held;
    }

    public void hold() {
        held = true;
    }
}
