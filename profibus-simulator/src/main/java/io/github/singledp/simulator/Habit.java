// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

/**
 * A way in which a real controller may differ from the plainest one. The manuals rule none of them out, so a master
 * must be right for all, in any combination.
 */
public enum Habit {
    /** On leaving data exchange the bus chip hands the firmware zeros, and the firmware obeys them. */
    APPLIES_CLEARED_OUTPUTS,
    /** It obeys those zeros only if the station is in data exchange again by the time it looks at them. */
    APPLIES_CLEARED_OUTPUTS_IN_EXCHANGE,
    /** The inputs keep their old bytes until outputs have come. */
    REFILLS_INPUTS_ON_OUTPUTS_ONLY,
    /** It reports Stat_Diag from Chk_Cfg until it has first filled the inputs. */
    REPORTS_STATIC_DIAGNOSIS,
    /** The process image is all zeros for 300 ms after Chk_Cfg. */
    FILLS_IMAGE_LATE,
    /** It is silent on Get_Cfg, Rd_Inp and Rd_Outp. */
    IGNORES_OPTIONAL_SERVICES,
    /** Chk_Cfg must carry consistent identifiers, byte for byte. */
    COMPARES_CONFIG_EXACTLY,
    /** Set_Prm must carry the three DPV1 status bytes. */
    NEEDS_DPV1_STATUS,
    /** After 2.5 s without a telegram it tries one baud rate after the other, and hears only at the right one. */
    SEARCHES_BAUD_RATE,
    /** A new setpoint limit moves the setpoint along. */
    LIMITS_MOVE_SETPOINT,
    /** SINGLE: a cool-down runs to its end, unless the unit is switched off. */
    FINISHES_COOL_DOWN,
    /** Elotech: the parameter channel shows temperatures in whole degrees, while the image has tenths. */
    SHOWS_WHOLE_DEGREES,
    /** A broken sensor's temperature reads like a measurement. */
    HIDES_SENSOR_BREAK,
    /** It answers every Slave_Diag that restarts the frame count with Prm_Req, whatever its state. */
    DIAGNOSES_BY_FRAME_COUNT,
    /** A request that it ignores still counts, so the next one with the same frame count bit is ignored too. */
    COUNTS_IGNORED_REQUESTS,
    /** It takes the nearest limit for a setpoint that is out of range, and raises the flag. */
    CLAMPS_SETPOINT,
    /** It reads the setpoint in the outputs as 0 to 65535. */
    READS_SETPOINT_UNSIGNED,
    /** SINGLE: it ignores all of the outputs, the parameter channel too, while their setpoint is out of range. */
    DROPS_TELEGRAM,
    /** SINGLE: the parameter channel has temperatures in tenths, even while the image has whole degrees. */
    SHOWS_TENTHS_IN_CHANNEL,
    /** It obeys the bus chip's zeros only when its watchdog has expired. */
    APPLIES_CLEARED_OUTPUTS_ON_WATCHDOG,
    /** When a process module ends it switches off, and keeps its setpoints. */
    SWITCHES_OFF_ON_LEAVING,
    /** It obeys the zeros in its output buffer from Chk_Cfg until the first outputs. */
    APPLIES_EMPTY_BUFFER,
    /** SINGLE: the status still says "on" for 200 ms after a cool-down has switched the unit off. */
    SHOWS_END_OF_COOL_DOWN_FIRST,
    /** Its diagnosis never names its master. */
    NAMES_NO_MASTER,
    /** In data exchange it takes no Set_Prm and no Chk_Cfg, so not even an unlock. */
    IGNORES_UNLOCK
}
