// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import java.nio.ByteOrder;
import java.util.List;
import java.util.UUID;

/**
 * A packet of connectionless DCE/RPC. Each one states its own byte order.
 *
 * @param flags the first byte of flags
 */
public record RpcPacket(
        int type,
        int flags,
        ByteOrder order,
        UUID object,
        UUID rpcInterface,
        UUID activity,
        long sequence,
        int operation,
        int fragment,
        Bytes body) {
    public static final int REQUEST = 0;
    public static final int PING = 1;
    public static final int RESPONSE = 2;
    public static final int FAULT = 3;
    public static final int NOCALL = 5;
    public static final int REJECT = 6;

    public static final int CONNECT = 0;
    public static final int RELEASE = 1;
    public static final int WRITE = 3;
    public static final int CONTROL = 4;

    /** What fits into one Ethernet frame, after the headers of IP, UDP, RPC and NDR. */
    public static final int MOST_ARGUMENT_BYTES = 1500 - 20 - 8 - 80 - 20;

    private static final UUID DEVICE_INTERFACE = UUID.fromString("dea00001-6c97-11d1-8271-00a02442df7d");
    private static final int VERSION = 4;
    private static final int LITTLE_ENDIAN = 0x10;
    private static final int LAST_FRAGMENT = 0x02;
    private static final int FRAGMENT = 0x04;
    private static final int NO_FRAGMENT_ACK = 0x08;
    private static final int IDEMPOTENT = 0x20;
    private static final int NO_HINT = 0xFFFF;
    private static final int MOST_ANSWER_BYTES = 4096;

    /** The UUID by which a device or controller is called. */
    public static UUID object(int instance, int deviceId, int vendorId) {
        return new UUID(
                0xDEA0_0000_6C97_11D1L, 0x8271L << 48 | (long) instance << 32 | (long) deviceId << 16 | vendorId);
    }

    /** A call to a device, little-endian as PLCs send it. */
    public static RpcPacket request(UUID object, UUID activity, long sequence, int operation, Bytes blocks) {
        ByteOrder order = ByteOrder.LITTLE_ENDIAN;
        Bytes body = ndr(order, MOST_ANSWER_BYTES, MOST_ANSWER_BYTES, blocks);
        return new RpcPacket(
                REQUEST, IDEMPOTENT, order, object, DEVICE_INTERFACE, activity, sequence, operation, 0, body);
    }

    public static RpcPacket parse(Bytes bytes) {
        Reader start = new Reader(bytes);
        if (start.u8() != VERSION) {
            throw new MalformedException("it is no connectionless RPC");
        }
        int type = start.u8();
        int flags = start.u8();
        ByteOrder order = (start.skip(1).u8() & LITTLE_ENDIAN) != 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        Reader in = new Reader(bytes, order).skip(8);
        UUID object = in.uuid();
        UUID rpcInterface = in.uuid();
        UUID activity = in.uuid();
        long sequence = in.skip(8).u32();
        int operation = in.u16();
        int length = in.skip(4).u16();
        int fragment = in.u16();
        return new RpcPacket(
                type,
                flags,
                order,
                object,
                rpcInterface,
                activity,
                sequence,
                operation,
                fragment,
                in.skip(2).bytes(length));
    }

    /** Whether this is only a part of its call. */
    public boolean isPartial() {
        return (flags & FRAGMENT) != 0 && (fragment != 0 || (flags & LAST_FRAGMENT) == 0);
    }

    /** The PNIOStatus of a response. */
    public Status status() {
        return new Status((int) new Reader(body, order).u32());
    }

    /** The blocks of a request or response. */
    public List<Block> blocks() {
        Reader in = new Reader(body, order).skip(16);
        return Block.parseAll(in.bytes(in.u32()));
    }

    /** The successful answer to this request, in its byte order. */
    public RpcPacket response(Bytes blocks) {
        long most = Math.max(new Reader(body, order).u32(), blocks.length());
        return answer(RESPONSE, LAST_FRAGMENT | NO_FRAGMENT_ACK, ndr(order, 0, most, blocks));
    }

    /** The answer to a ping that has the caller repeat its request. */
    public RpcPacket noCall() {
        return answer(NOCALL, 0, Bytes.EMPTY);
    }

    private RpcPacket answer(int answerType, int answerFlags, Bytes answerBody) {
        return new RpcPacket(
                answerType, answerFlags, order, object, rpcInterface, activity, sequence, operation, 0, answerBody);
    }

    /** The first word is a request's ArgsMaximum, and a response's status. */
    private static Bytes ndr(ByteOrder order, int first, long maxCount, Bytes blocks) {
        return new Writer(order)
                .u32(first)
                .u32(blocks.length())
                .u32(maxCount)
                .u32(0)
                .u32(blocks.length())
                .bytes(blocks)
                .done();
    }

    public Bytes encode() {
        Writer out = new Writer(order).u8(VERSION).u8(type).u8(flags).u8(0);
        out.u8(order.equals(ByteOrder.LITTLE_ENDIAN) ? LITTLE_ENDIAN : 0).zeros(3);
        out.uuid(object).uuid(rpcInterface).uuid(activity);
        int bootTime = 0;
        int interfaceVersion = 1;
        out.u32(bootTime)
                .u32(interfaceVersion)
                .u32(sequence)
                .u16(operation)
                .u16(NO_HINT)
                .u16(NO_HINT);
        return out.u16(body.length()).u16(fragment).zeros(2).bytes(body).done();
    }
}
