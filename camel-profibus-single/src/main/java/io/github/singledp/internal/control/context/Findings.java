// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

/** What a controller has shown of its firmware's habits. */
public record Findings(ReadInputs readInputs, Leaving leaving) {
    public static final Findings NONE = new Findings(ReadInputs.UNKNOWN, Leaving.UNKNOWN);

    /** What Rd_Inp gives in a process module before its first outputs. */
    public enum ReadInputs {
        UNKNOWN,
        FRESH,
        /** Blank or left-over bytes. */
        STALE,
        /** The state after the firmware has acted on its empty output buffer. */
        DISTURBED,
        REFUSED
    }

    /** What becomes of setpoints and switches when a process module ends. */
    public enum Leaving {
        UNKNOWN,
        KEEPS_STATE,
        CLEARS_STATE
    }

    public boolean lacksReadInputs() {
        return readInputs == ReadInputs.STALE || readInputs == ReadInputs.REFUSED;
    }
}
