// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import io.github.singledp.dp.Bytes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A request or reply with addresses and a checksum.
 *
 * @param control the function code byte, see {@link FunctionCode}
 * @param destinationSap the service access point, or {@link #NO_SAP}
 */
public record Frame(int destination, int source, int control, int destinationSap, int sourceSap, Bytes data)
        implements Telegram {
    public static final int NO_SAP = -1;
    public static final int BROADCAST = 127;
    private static final int MASTER_SAP = 62;

    public Frame {
        Objects.checkIndex(destination, BROADCAST + 1);
        Objects.checkIndex(source, BROADCAST + 1);
        if (bodyLength(destinationSap, sourceSap, data) > Delimiters.LONGEST_BODY) {
            throw new IllegalArgumentException(data.length() + " data bytes do not fit one telegram");
        }
    }

    public static Frame request(int slave, int master, int control, Service service, Bytes data) {
        return new Frame(slave, master, control, service.sap(), service.sap() == NO_SAP ? NO_SAP : MASTER_SAP, data);
    }

    /** FDL_Status, which is outside the frame count. */
    public static Frame statusRequest(int station, int master) {
        return request(station, master, FunctionCode.REQUEST | FunctionCode.STATUS, Service.FDL_STATUS, Bytes.EMPTY);
    }

    /** The bytes on the wire of the shortest frame that carries this much data, its service access points included. */
    public static int length(int dataBytes) {
        int body = Delimiters.EMPTY_BODY + dataBytes;
        return body + (body == Delimiters.EMPTY_BODY || body == Delimiters.FIXED_BODY ? 3 : 6);
    }

    /** The reply to this request, with data. */
    public Frame reply(int replyControl, Bytes replyData) {
        return new Frame(
                /* destination= */ source,
                /* source= */ destination,
                replyControl,
                /* destinationSap= */ sourceSap,
                /* sourceSap= */ destinationSap,
                replyData);
    }

    /** The reply to this request that is just a function code: a status or a refusal. */
    public Frame reply(int replyControl) {
        return new Frame(source, destination, replyControl, NO_SAP, NO_SAP, Bytes.EMPTY);
    }

    public boolean isRequest() {
        return (control & FunctionCode.REQUEST) != 0;
    }

    /** The function without the direction and frame count bits. */
    public int function() {
        return control & 0x0F;
    }

    /** Whether this is a reply that delivers data, as opposed to a status or a refusal. */
    public boolean isDataReply() {
        return !isRequest() && (function() == FunctionCode.DATA || function() == FunctionCode.DATA_AND_DIAGNOSIS);
    }

    /** Whether this can be the reply to that request, going by addresses and service access points. */
    public boolean answers(Frame request) {
        return !isRequest()
                && source == request.destination
                && destination == request.source
                && (!isDataReply() || (sourceSap == request.destinationSap && destinationSap == request.sourceSap));
    }

    /** The DP service that this request asks for or this reply delivers. Null for refusals and for other protocols. */
    public @Nullable Service service() {
        if (!isRequest()) {
            return isDataReply() ? Service.atSap(sourceSap) : null;
        }
        return switch (function()) {
            case FunctionCode.STATUS -> Service.FDL_STATUS;
            case FunctionCode.SEND_LOW,
                    FunctionCode.SEND_HIGH,
                    FunctionCode.SEND_AND_REQUEST_LOW,
                    FunctionCode.SEND_AND_REQUEST_HIGH -> Service.atSap(destinationSap);
            default -> null;
        };
    }

    @Override
    public Bytes encode() {
        int body = bodyLength(destinationSap, sourceSap, data);
        // Some slaves do not understand the fixed-length form, and all understand the variable one.
        boolean variable = body != Delimiters.EMPTY_BODY && (isRequest() || body != Delimiters.FIXED_BODY);
        byte[] out = new byte[body + (variable ? 6 : 3)];
        int start = out.length - body - 2;
        if (variable) {
            out[0] = out[3] = Delimiters.VARIABLE;
            out[1] = out[2] = (byte) body;
        } else {
            out[0] = (byte) (body == Delimiters.EMPTY_BODY ? Delimiters.NO_DATA : Delimiters.FIXED);
        }
        int at = start;
        out[at++] = (byte) (destination | (destinationSap == NO_SAP ? 0 : Delimiters.HAS_SAP));
        out[at++] = (byte) (source | (sourceSap == NO_SAP ? 0 : Delimiters.HAS_SAP));
        out[at++] = (byte) control;
        if (destinationSap != NO_SAP) {
            out[at++] = (byte) destinationSap;
        }
        if (sourceSap != NO_SAP) {
            out[at++] = (byte) sourceSap;
        }
        data.copyTo(out, at);
        out[start + body] = (byte) Delimiters.checksum(out, start, start + body);
        out[start + body + 1] = Delimiters.END;
        return Bytes.copyOf(out);
    }

    private static int bodyLength(int destinationSap, int sourceSap, Bytes data) {
        return Delimiters.EMPTY_BODY
                + (destinationSap == NO_SAP ? 0 : 1)
                + (sourceSap == NO_SAP ? 0 : 1)
                + data.length();
    }
}
