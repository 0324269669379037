// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.backup;

import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Parameter.Kind;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which values of a backup a restore writes, and which it leaves out. */
public final class Selection {
    /** In the order of writing. Modes come last, so that they begin with the settings that they need. */
    static final List<Kind> STAGES = List.of(Kind.UNIT, Kind.LIMIT, Kind.SETTING, Kind.SETPOINT, Kind.MODE);

    private final Backup backup;
    private final List<Kind> stages;
    private final boolean keepsCalibration;
    private final List<ZoneParameter> writable;
    private final List<ZoneParameter> restored;
    private final Map<Parameter, ZoneParameter> inLowestZone = new HashMap<>();

    public Selection(Backup backup, boolean withModes, boolean keepsCalibration) {
        this.keepsCalibration = keepsCalibration;
        this.backup = backup;
        this.stages =
                STAGES.stream().filter(kind -> withModes || kind != Kind.MODE).toList();
        this.writable = backup.values().keySet().stream()
                .filter(target -> target.parameter().writable())
                .sorted(Comparator.comparingInt(ZoneParameter::zone))
                .toList();
        this.restored = writable.stream().filter(this::restores).toList();
        writable.forEach(target -> inLowestZone.putIfAbsent(target.parameter(), target));
    }

    public Backup backup() {
        return backup;
    }

    /** What is restored, and what is left out. The rest of a backup is measured values. */
    public List<ZoneParameter> writable() {
        return writable;
    }

    public boolean restores(ZoneParameter target) {
        return stages.contains(target.parameter().kind())
                && !(keepsCalibration && target.parameter().role() == Parameter.Role.CALIBRATION);
    }

    public static String whyLeftOut(Parameter parameter) {
        return switch (parameter.kind()) {
            case MODE -> "is an operating mode; --modes restores it";
            case SETTING -> "is this controller's own calibration";
            case IDENTITY -> "identifies this one controller";
            default -> "starts or stops something; use write or action";
        };
    }

    List<Kind> stages() {
        return stages;
    }

    List<ZoneParameter> restored() {
        return restored;
    }

    /** The entry that stands for the target's EEPROM cell. A backup has a device-wide parameter in every zone. */
    public ZoneParameter cellOf(ZoneParameter target) {
        return target.parameter().deviceWide() ? inLowestZone.getOrDefault(target.parameter(), target) : target;
    }

    boolean repeats(ZoneParameter target) {
        return !cellOf(target).equals(target);
    }

    boolean contradictsItsCell(ZoneParameter target) {
        return backup.value(target).compareTo(backup.value(cellOf(target))) != 0;
    }
}
