// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import io.github.singledp.Reason;
import java.util.Map;

/** What an error code of the parameter channel means. */
public record ChannelError(Reason reason, String meaning) {
    public static final ChannelError NOT_REMOTE =
            new ChannelError(Reason.NOT_REMOTE, "the controller is in local mode; switch it to remote");

    private static final ChannelError GENERAL =
            new ChannelError(Reason.DEVICE_ERROR, "the controller reports an error; look at its display");
    private static final Map<Integer, ChannelError> SHARED = Map.of(
            0x04, new ChannelError(Reason.OUT_OF_RANGE, "the value is outside the controller's range"),
            0x06, new ChannelError(Reason.READ_ONLY, "the controller does not allow writing it"),
            0x08, new ChannelError(Reason.UNKNOWN_PARAMETER, "this controller's firmware or options lack it"),
            0x09, new ChannelError(Reason.NOT_POSSIBLE, "the controller cannot do this in its present state"),
            0xFE, new ChannelError(Reason.DEVICE_ERROR, "the controller could not write its EEPROM; have it checked"));

    public static ChannelError of(Model model, int code) {
        return model.channelErrors().getOrDefault(code, SHARED.getOrDefault(code, GENERAL));
    }
}
