// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Discovery and Configuration Protocol, as far as finding devices and lending one an IP address. */
public final class Dcp {
    private static final Mac IDENTIFY_GROUP = new Mac(0x010E_CF00_0000L);
    private static final int GET_OR_SET = 0xFEFD;
    private static final int IDENTIFY_REQUEST = 0xFEFE;
    private static final int IDENTIFY_RESPONSE = 0xFEFF;
    private static final int SET = 4;
    private static final int IDENTIFY = 5;
    private static final int REQUEST = 0;
    private static final int SUCCESS = 1;

    private static final int IP_PARAMETER = 0x0102;
    private static final int TYPE_OF_STATION = 0x0201;
    private static final int NAME_OF_STATION = 0x0202;
    private static final int DEVICE_ID = 0x0203;
    private static final int RESPONSE = 0x0504;
    private static final int ALL = 0xFFFF;
    private static final int TEMPORARY = 0;
    private static final int OPTION_UNSUPPORTED = 1;
    private static final int NO_DELAY = 1;

    /** What a device says of itself. A name or type that it lacks is empty. */
    public record Identity(Mac mac, String name, String type, Ipv4 ip, int vendorId, int deviceId) {}

    private Dcp() {}

    /** Devices spread their answers over {@code delayFactor} times 10 ms. */
    public static Bytes identifyAll(Mac source, int xid, int delayFactor) {
        return Frame.profinet(
                        IDENTIFY_GROUP, source, IDENTIFY_REQUEST, request(IDENTIFY, xid, delayFactor, ALL, Bytes.EMPTY))
                .encode();
    }

    public static Bytes identify(Mac source, int xid, String name) {
        Bytes value = Bytes.copyOf(name.getBytes(StandardCharsets.US_ASCII));
        return Frame.profinet(
                        IDENTIFY_GROUP,
                        source,
                        IDENTIFY_REQUEST,
                        request(IDENTIFY, xid, NO_DELAY, NAME_OF_STATION, value))
                .encode();
    }

    /** The device forgets the address when it is switched off. It gets no router. */
    public static Bytes setTemporaryIp(Mac device, Mac source, int xid, Ipv4 address, Ipv4 mask) {
        Bytes value = new Writer()
                .u16(TEMPORARY)
                .ipv4(address)
                .ipv4(mask)
                .ipv4(Ipv4.NONE)
                .done();
        return Frame.profinet(device, source, GET_OR_SET, request(SET, xid, 0, IP_PARAMETER, value))
                .encode();
    }

    private static Bytes request(int service, int xid, int delayFactor, int option, Bytes value) {
        Bytes block = new Writer()
                .u16(option)
                .u16(value.length())
                .bytes(value)
                .zeros(value.length() % 2)
                .done();
        return new Writer()
                .u8(service)
                .u8(REQUEST)
                .u32(xid)
                .u16(delayFactor)
                .u16(block.length())
                .bytes(block)
                .done();
    }

    /** Null if the frame does not answer the Identify with this xid. */
    public static @Nullable Identity identity(Frame frame, int xid) {
        Map<Integer, Bytes> blocks = frame.hasId(IDENTIFY_RESPONSE) ? answer(frame, IDENTIFY, xid) : null;
        if (blocks == null || blocks.isEmpty()) {
            return null;
        }
        Reader ids = value(blocks, DEVICE_ID, 4);
        return new Identity(
                frame.source(),
                text(value(blocks, NAME_OF_STATION, 0)),
                text(value(blocks, TYPE_OF_STATION, 0)),
                value(blocks, IP_PARAMETER, 4).ipv4(),
                ids.u16(),
                ids.u16());
    }

    /** The BlockError, which is 0 for success. Null if the frame does not answer the Set with this xid. */
    public static @Nullable Integer setError(Frame frame, int xid) {
        Map<Integer, Bytes> blocks = frame.hasId(GET_OR_SET) ? answer(frame, SET, xid) : null;
        if (blocks == null) {
            return null;
        }
        Bytes response = blocks.get(RESPONSE);
        return response == null
                ? OPTION_UNSUPPORTED
                : new Reader(response).skip(2).u8();
    }

    /** The blocks by option and suboption; none if the device does not support the request. */
    private static @Nullable Map<Integer, Bytes> answer(Frame frame, int service, int xid) {
        Reader in = frame.pdu();
        int answered = in.u8();
        int type = in.u8();
        if (answered != service || type == REQUEST || (int) in.u32() != xid) {
            return null;
        }
        Map<Integer, Bytes> blocks = new HashMap<>();
        Reader body = new Reader(in.bytes(in.skip(2).u16()));
        while (type == SUCCESS && body.remaining() > 0) {
            int option = body.u16();
            Bytes value = body.bytes(body.u16());
            blocks.putIfAbsent(option, value);
            // Some devices leave out the last block's padding.
            body.skip(Math.min(value.length() % 2, body.remaining()));
        }
        return blocks;
    }

    /** What follows the block's BlockInfo, or so many zeros for a missing block. */
    private static Reader value(Map<Integer, Bytes> blocks, int option, int zeros) {
        return new Reader(blocks.getOrDefault(option, Bytes.copyOf(new byte[2 + zeros]))).skip(2);
    }

    /** The text ends up on terminals and in logs. */
    private static String text(Reader value) {
        return new String(value.rest().toArray(), StandardCharsets.ISO_8859_1)
                .trim()
                .replaceAll("[^ -~]", "?");
    }
}
