// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Setpoint;
import io.github.singledp.internal.image.Scales;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the process knows of one controller. It outlives routes, and none of it is used without a look first. */
public final class Knowledge {

    private static final long LOOK_PERIOD = Duration.ofSeconds(10).toNanos();

    private final WearGuard wear = new WearGuard();
    private final Map<Integer, Setpoint> setpoints = new HashMap<>();

    private final Set<Integer> zonesThatMayStop = new HashSet<>();
    private volatile Findings findings = Findings.NONE;
    private volatile boolean foundHeld;
    private volatile boolean leftChanged;
    private @Nullable Scales scales;
    private boolean ranOnAfterExit;
    private boolean changedByExit;
    private long exitAt;

    public WearGuard wear() {
        return wear;
    }

    /** Any thread may call it. */
    public Findings findings() {
        return findings;
    }

    public void found(Findings.ReadInputs readInputs) {
        findings = new Findings(readInputs, findings.leaving());
    }

    public void found(Findings.Leaving leaving) {
        findings = new Findings(findings.readInputs(), leaving);
    }

    /** Whether the station has been found held. Any thread may call it. */
    public boolean wasFoundHeld() {
        return foundHeld;
    }

    public void noteFoundHeld() {
        foundHeld = true;
    }

    /** Whether a warning has said that the controller may be left changed unasked. Any thread may call it. */
    public boolean wasLeftChanged() {
        return leftChanged;
    }

    void noteLeftChanged() {
        leftChanged = true;
    }

    /** A process module has ended, and the controller has been compared with what it was. */
    public void noteExit(boolean changed, boolean ranOn, long now) {
        changedByExit |= changed;
        ranOnAfterExit |= ranOn;
        exitAt = now;
    }

    /** Whether to start a process module only for a look at its image. That must be known to leave the controller as it is. */
    public boolean mayLookAgain(long now) {
        return ranOnAfterExit && !changedByExit && now - exitAt >= LOOK_PERIOD;
    }

    public void note(Observation seen) {
        for (Observation.Zone zone : seen.zones()) {
            noteSetpoint(zone.number(), zone.setpoint());
            if (seen.certainty().isFromStatus() && zone.mayStop()) {
                zonesThatMayStop.add(zone.number());
            } else if (seen.certainty().isFromStatus()) {
                zonesThatMayStop.remove(zone.number());
            }
        }
    }

    /** Whether the zone's last status showed an alarm, a cool-down or an evacuation. No parameter shows those. */
    public boolean mayStop(int zone) {
        return zonesThatMayStop.contains(zone);
    }

    public void noteSetpoint(int zone, Setpoint setpoint) {
        if (setpoint.known()) {
            setpoints.put(zone, setpoint);
        }
    }

    public void forgetSetpoint(int zone) {
        setpoints.remove(zone);
    }

    /** The setpoint behind a reading. An Elotech takes tenths in the image even where its channel shows none. */
    public Setpoint setpoint(int zone, BigDecimal reading, int places) {
        Setpoint last = setpoints.get(zone);
        return last == null || reading.scale() >= places ? Setpoint.read(reading, places) : last.after(reading, places);
    }

    public @Nullable Scales scales() {
        return scales;
    }

    public void setScales(Scales current) {
        scales = current;
    }
}
