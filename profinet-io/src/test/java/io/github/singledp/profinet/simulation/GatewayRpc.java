// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.simulation;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.net.Ipv4;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A gateway's RPC packets, in and out. A repeated request gets its answer again, and is not acted on. */
final class GatewayRpc {
    static final int OTHER_PORT = 49_200;

    private static final Bytes DEVICE_OBJECT = Bytes.hex("dea00000 6c97 11d1 8271 0007 0042 0abc");
    private static final Bytes DEVICE_INTERFACE = Bytes.hex("dea00001 6c97 11d1 8271 00a02442df7d");
    private static final Bytes CONTROLLER_INTERFACE = Bytes.hex("dea00002 6c97 11d1 8271 00a02442df7d");

    /** The PNIOStatus and the blocks. */
    record Result(int status, Bytes blocks) {
        Result(int status, byte[] blocks) {
            this(status, Bytes.copyOf(blocks));
        }

        static Result refusal(int status) {
            return new Result(status, Bytes.EMPTY);
        }
    }

    private record Answer(int sequence, Bytes packet) {}

    private final SimulatedGateway gateway;
    private final Map<Bytes, Answer> answers = new HashMap<>();

    GatewayRpc(SimulatedGateway gateway) {
        this.gateway = gateway;
    }

    void receive(Datagram datagram, long now) {
        ByteBuffer in = ByteBuffer.wrap(datagram.payload().toArray());
        in.order(in.get(4) == 0x10 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int length = in.limit() - 100;
        Proposal.require(in.get(0) == 4 && in.getInt(60) == 1 && in.getChar(74) == length + 20, "RPC header");
        Proposal.require(in.getInt(84) == length && in.getInt(88) >= length && in.getInt(96) == length, "NDR header");
        ByteBuffer blocks = in.slice(100, length);
        Bytes activity = uuid(in, 40);
        if (in.get(1) == 2) {
            Proposal.require(in.order().equals(order()) && in.getInt(80) == 0, "answer to ApplicationReady");
            gateway.readyAnswered(activity, blocks);
            return;
        }
        Proposal.require(uuid(in, 8).equals(DEVICE_OBJECT) && uuid(in, 24).equals(DEVICE_INTERFACE), "UUIDs");
        int sequence = in.getInt(64);
        Answer last = answers.get(activity);
        if (last == null || sequence > last.sequence) {
            int operation = in.getChar(68);
            Result result = gateway.call(operation, blocks, datagram.address().bits(), now);
            last = new Answer(
                    sequence,
                    packet(2, List.of(DEVICE_OBJECT, DEVICE_INTERFACE, activity), sequence, operation, result));
            answers.put(activity, last);
        }
        if (sequence == last.sequence) {
            send(new Datagram(datagram.address(), datagram.port(), last.packet));
        }
    }

    void sendApplicationReady(GatewayRelation relation, byte[] blocks) {
        List<Bytes> uuids = List.of(
                Bytes.copyOf(relation.proposal.object), CONTROLLER_INTERFACE, Bytes.copyOf(relation.proposal.uuid));
        send(new Datagram(new Ipv4(relation.controllerIp), 34_964, packet(0, uuids, 0, 4, new Result(1024, blocks))));
    }

    private void send(Datagram datagram) {
        gateway.wire.send(gateway.has(SimulatedGateway.Habit.OTHER_PORT) ? OTHER_PORT : 34_964, datagram);
    }

    private ByteOrder order() {
        return gateway.has(SimulatedGateway.Habit.BIG_ENDIAN) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    private Bytes packet(int type, List<Bytes> uuids, int sequence, int operation, Result result) {
        int length = result.blocks.length();
        ByteBuffer out = ByteBuffer.allocate(100 + length).order(order());
        int flags = gateway.has(SimulatedGateway.Habit.FRAGMENTS) ? 0x2C : 0x28;
        out.put(new byte[] {
            4, (byte) type, (byte) flags, 0, (byte) (order().equals(ByteOrder.BIG_ENDIAN) ? 0 : 0x10), 0, 0, 0
        });
        for (Bytes uuid : uuids) {
            ByteBuffer fields = ByteBuffer.wrap(uuid.toArray());
            out.putInt(fields.getInt())
                    .putShort(fields.getShort())
                    .putShort(fields.getShort())
                    .put(fields);
        }
        out.putInt(1)
                .putInt(1)
                .putInt(sequence)
                .putShort((short) operation)
                .putInt(-1)
                .putShort((short) (20 + length))
                .putInt(0);
        out.putInt(result.status)
                .putInt(length)
                .putInt(1024)
                .putInt(0)
                .putInt(length)
                .put(result.blocks.toArray());
        return Bytes.copyOf(out.array());
    }

    private static Bytes uuid(ByteBuffer in, int at) {
        ByteBuffer uuid = ByteBuffer.allocate(16)
                .putInt(in.getInt(at))
                .putShort(in.getShort(at + 4))
                .putShort(in.getShort(at + 6));
        return Bytes.copyOf(uuid.put(in.slice(at + 8, 8)).array());
    }
}
