// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

/** The parts of a frame's function code byte. */
public final class FunctionCode {
    public static final int REQUEST = 0x40;
    /** Toggles with each new request to a station; a retry repeats it. */
    public static final int COUNT_BIT = 0x20;

    public static final int COUNT_VALID = 0x10;

    // Functions of a request
    public static final int SEND_LOW = 0x04;
    public static final int SEND_HIGH = 0x06;
    public static final int STATUS = 0x09;
    public static final int SEND_AND_REQUEST_LOW = 0x0C;
    public static final int SEND_AND_REQUEST_HIGH = 0x0D;

    // Functions of a reply
    public static final int OK = 0x00;
    public static final int USER_ERROR = 0x01;
    public static final int NO_RESOURCE = 0x02;
    public static final int NO_SERVICE = 0x03;
    public static final int DATA = 0x08;
    public static final int NO_DATA = 0x09;
    public static final int DATA_AND_DIAGNOSIS = 0x0A;

    /** The first request to a station, which restarts its frame count: 0x6D. */
    public static final int FIRST_REQUEST = REQUEST | COUNT_BIT | SEND_AND_REQUEST_HIGH;

    private FunctionCode() {}

    /** The function code of the request after one that was answered: 0x5D and 0x7D in turn. */
    public static int next(int control) {
        return (control ^ COUNT_BIT) | COUNT_VALID;
    }

    /** A reply's function in words. */
    public static String describeReply(int function) {
        return switch (function) {
            case OK -> "ok";
            case USER_ERROR -> "user error";
            case NO_RESOURCE -> "no resource";
            case NO_SERVICE -> "service not activated";
            case DATA -> "data";
            case NO_DATA -> "no data";
            case DATA_AND_DIAGNOSIS -> "data, diagnosis waiting";
            default -> "unknown function";
        };
    }
}
