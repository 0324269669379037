// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import io.github.singledp.dp.Bytes;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A slave's answer to Slave_Diag.
 *
 * @param master the address of the master that owns the station, or {@link #NO_MASTER}
 * @param extended the vendor's own diagnosis bytes
 */
public record Diagnosis(Set<Flag> flags, int master, int identNumber, Bytes extended) {
    public static final int NO_MASTER = 0xFF;
    private static final int STANDARD_BYTES = 6;
    private static final int ALWAYS_SET = 0x04;

    /** The bits of the three status bytes. {@link #toString} gives the standard's name. */
    public enum Flag {
        NON_EXISTENT("Station_Non_Existent", 0, 0x01),
        NOT_READY("Station_Not_Ready", 0, 0x02),
        CONFIG_FAULT("Cfg_Fault", 0, 0x04),
        EXTENDED_DIAGNOSIS("Ext_Diag", 0, 0x08),
        NOT_SUPPORTED("Not_Supported", 0, 0x10),
        INVALID_RESPONSE("Invalid_Slave_Response", 0, 0x20),
        PARAMETER_FAULT("Prm_Fault", 0, 0x40),
        MASTER_LOCK("Master_Lock", 0, 0x80),
        PARAMETERS_REQUIRED("Prm_Req", 1, 0x01),
        STATIC_DIAGNOSIS("Stat_Diag", 1, 0x02),
        WATCHDOG_ON("WD_On", 1, 0x08),
        FREEZE_MODE("Freeze_Mode", 1, 0x10),
        SYNC_MODE("Sync_Mode", 1, 0x20),
        DEACTIVATED("Deactivated", 1, 0x80),
        EXTENDED_OVERFLOW("Ext_Diag_Overflow", 2, 0x80);

        private final String standardName;
        private final int index;
        private final int mask;

        Flag(String standardName, int index, int mask) {
            this.standardName = standardName;
            this.index = index;
            this.mask = mask;
        }

        @Override
        public String toString() {
            return standardName;
        }
    }

    public Diagnosis {
        EnumSet<Flag> ordered = EnumSet.noneOf(Flag.class);
        ordered.addAll(flags);
        flags = Collections.unmodifiableSet(ordered);
    }

    /** Null if the data is too short to be a diagnosis. */
    public static @Nullable Diagnosis decode(Bytes data) {
        if (data.length() < STANDARD_BYTES) {
            return null;
        }
        EnumSet<Flag> flags = EnumSet.allOf(Flag.class);
        flags.removeIf(flag -> (data.unsigned(flag.index) & flag.mask) == 0);
        return new Diagnosis(flags, data.unsigned(3), data.unsigned16(4), data.slice(STANDARD_BYTES, data.length()));
    }

    public Bytes encode() {
        int[] standard = {0, ALWAYS_SET, 0, master, identNumber >> 8, identNumber};
        flags.forEach(flag -> standard[flag.index] |= flag.mask);
        return Bytes.of(standard).concat(extended);
    }

    public boolean has(Flag flag) {
        return flags.contains(flag);
    }

    /** Whether the station waits for Set_Prm and Chk_Cfg, for the first time or after refusing them. */
    public boolean needsSetUp() {
        return has(Flag.PARAMETERS_REQUIRED) || has(Flag.PARAMETER_FAULT) || has(Flag.CONFIG_FAULT);
    }

    /** Whether the station has no valid data for now. */
    public boolean isBusy() {
        return has(Flag.NOT_READY) || has(Flag.STATIC_DIAGNOSIS);
    }

    @Override
    public String toString() {
        return "ident 0x%04X, %s, %s%s"
                .formatted(
                        identNumber,
                        master == NO_MASTER ? "no master" : "master " + master,
                        flags,
                        extended.isEmpty() ? "" : ", extended " + extended);
    }
}
