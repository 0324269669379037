// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

/**
 * All that the referees let pass although it breaks a promise. Each is a limit that the manual states, in the words given
 * here, and each use is counted.
 */
enum Excuse {
    EDIT_IN_GAP("safety", "A setpoint that is edited while no master runs"),
    ON_IN_GAP("safety", "If the held outputs ask for a cool-down or an evacuation"),
    STANDBY_KEPT("assurance", "a second setpoint that the first reply shows is selected again"),
    OFF_STANDS("safety", "Three things are not undone"),
    CLAMPED("assurance", "may take one of its limits for a moment"),
    EDIT_IN_TAKEOVER("safety", "Leave local mode only once the image shows your last edit"),
    AS_OLD_AS_TAKEOVER("assurance", "The first images after a takeover show the setpoints that it read"),
    EXTERNAL_TEMPERATURE_SEEN("assurance", "It counts once the controller has answered one request"),
    TUNING_ENDED("assurance", "That ends a tuning, if one is still running"),
    TUNING_RACE("safety", "A tuning that ends during a takeover can start again"),
    ROUNDED_SETPOINT("assurance", "In a range without decimals, tenths can be lost"),
    RESET_BEFORE_EXIT("assurance", "A reset of the controller's bus interface in the instant before"),
    LATE_REQUEST("assurance", "A parameter write that had arrived before a gap"),
    TAKE_BACK_STORED("component", "An R2400 or R2500 also stores the return to the old setpoint"),
    LEFT_OFF("assurance", "Heating is not put back if it may have ended by itself"),
    LEFT_COLD("assurance", "a zone that was on its second setpoint is left cold"),
    PUT_BACK_IN_LOCAL_MODE("assurance", "Nothing is put back in local mode"),
    PUT_BACK_INTERRUPTED("assurance", "A kill or a lost connection ends a put-back"),
    PUT_BACK_TOO_SLOW("assurance", "A stop takes at most six seconds"),
    OFF_UNCOMPARED("assurance", "a zone that was not compared is switched off"),
    STATE_UNKNOWN("assurance", "What we did not know cannot be put back"),
    OUTSIDE_LIMITS("safety", "A setpoint that lies outside the controller's own limits"),
    EMPTY_BUFFER("assurance", "Firmware that acts on its empty output buffer"),
    UNSEEN_EVACUATION("assurance", "An evacuation that this process has not seen"),
    LIMIT_PAST_SETPOINT("safety", "Move the setpoint before you move a limit past it"),
    SCALE_UNCHECKED("assurance", "the scale is checked only after the first outputs"),
    GATEWAY_ZEROS("safety", "Every stop, restart or lost connection may switch the controller off"),
    GATEWAY_STATED_OUTPUTS("safety", "These values are applied at every start of the route"),
    GATEWAY_RESENDS("assurance", "A gateway keeps sending the last outputs until the hold time is over"),
    GATEWAY_RUN_AFTER_EVACUATION("assurance", "runs for a moment first"),
    GATEWAY_DETOUR("assurance", "may switch the controller off on the way back"),
    GATEWAY_CANCELLED_COOL_DOWN("assurance", "breaks while a command cancels a cool-down"),
    GATEWAY_LAST_SETPOINT("safety", "sends its last setpoint again");

    /** The name of the page in the folder docs. */
    final String page;

    final String limit;

    Excuse(String page, String limit) {
        this.page = page;
        this.limit = limit;
    }
}
