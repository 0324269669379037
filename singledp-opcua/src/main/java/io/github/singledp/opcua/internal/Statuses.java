// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Reason;
import io.github.singledp.gateway.internal.block.TagTable;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** What OPC UA calls the state of a value, and the outcome of a write. */
final class Statuses {
    private Statuses() {}

    static DataValue valueOf(TagTable.Tag tag, @Nullable ProcessImage image, DateTime source, DateTime now) {
        Object value = image == null ? null : tag.valueIn(image);
        return value != null
                ? new DataValue(new Variant(value), StatusCode.GOOD, source, now)
                : new DataValue(Variant.NULL_VALUE, new StatusCode(whyUnknown(tag, image)), source, now);
    }

    private static long whyUnknown(TagTable.Tag tag, @Nullable ProcessImage image) {
        if (image == null) {
            return StatusCodes.Bad_WaitingForInitialData;
        }
        if (image.quality() != Quality.GOOD) {
            return StatusCodes.Bad_NoCommunication;
        }
        List<String> alarms =
                tag.zone() <= image.zones().size() ? image.zone(tag.zone()).alarms() : null;
        return tag.path().endsWith("temperature") && alarms != null && alarms.contains("sensorBreak")
                ? StatusCodes.Bad_SensorFailure
                : StatusCodes.Bad_NoData;
    }

    static StatusCode of(CommandResult result) {
        Reason reason = result.reason();
        return reason == null
                ? StatusCode.GOOD
                : new StatusCode(
                        switch (reason) {
                            case OUT_OF_RANGE -> StatusCodes.Bad_OutOfRange;
                            case READ_ONLY -> StatusCodes.Bad_UserAccessDenied;
                            case NOT_REMOTE, NOT_POSSIBLE -> StatusCodes.Bad_InvalidState;
                            case OFFLINE -> StatusCodes.Bad_NoCommunication;
                            case TIMEOUT -> StatusCodes.Bad_Timeout;
                            case BUSY, WEAR_LIMIT -> StatusCodes.Bad_ResourceUnavailable;
                            case DEVICE_ERROR -> StatusCodes.Bad_DeviceFailure;
                            case UNKNOWN_PARAMETER, INVALID_COMMAND, EXPIRED, SKIPPED -> StatusCodes.Bad_NotSupported;
                        });
    }
}
