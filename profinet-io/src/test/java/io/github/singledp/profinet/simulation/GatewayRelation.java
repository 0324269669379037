// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.simulation;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The cyclic data and the alarms of one connection, at the gateway's end. */
final class GatewayRelation {
    static final int OUTPUT_FRAME_ID = 0x8123;
    static final short ALARM_REFERENCE = 0x0345;

    private static final int DATA_PLACE = Proposal.place(GatewayFile.SLOT, 1);
    private static final long ALARM_TIMEOUT = 500_000_000;

    enum State {
        CONNECTED,
        PARAMETERISED,
        EXCHANGING
    }

    final Proposal proposal;
    final int controllerIp;
    final IoLengths module;
    State state = State.CONNECTED;
    boolean recordWritten;
    long calledAt;
    long nextReady;
    /** Null while they are not valid. */
    @Nullable
    Bytes outputs;

    private final SimulatedGateway gateway;
    private final Deque<byte[]> alarms = new ArrayDeque<>();
    private long heardAt = -1;
    private int counter;
    private long nextInputs;
    private int alarmsDelivered;
    private int alarmsAcknowledged;
    private int copies;
    private long nextCopy;

    GatewayRelation(SimulatedGateway gateway, Proposal proposal, int controllerIp, long now) {
        this.gateway = gateway;
        this.proposal = proposal;
        this.controllerIp = controllerIp;
        this.module = proposal.submodules.get(DATA_PLACE);
        this.calledAt = now;
    }

    boolean hasHeard() {
        return heardAt >= 0;
    }

    int outputFrameId() {
        return OUTPUT_FRAME_ID | (proposal.outputs.rtClass() == 1 ? 0x4000 : 0);
    }

    void takeOutputs(ByteBuffer pdu, long now) {
        Proposal.Frames frames = proposal.outputs;
        Proposal.require(pdu.remaining() == frames.length() + 4, "length of outputs");
        Proposal.require(pdu.getShort(frames.length() + 2) == 0x3500, "data status");
        int step = (pdu.getChar(frames.length()) - counter) & 0xFFFF;
        Proposal.require(!hasHeard() || step % frames.clocks() == 0, "cycle counter");
        if (!hasHeard() || (step >= 1 && step <= 61_440)) {
            counter = pdu.getChar(frames.length());
            heardAt = now;
            byte[] data = new byte[module.outputBytes()];
            outputs = pdu.position(frames.data().get(DATA_PLACE)).get(data).get() < 0 ? Bytes.copyOf(data) : null;
        }
    }

    /** Returns the code with which the relation ends, or 0. */
    int advance(long now) {
        if (hasHeard() && now - heardAt > proposal.outputs.holdFactor() * proposal.outputs.cycle()) {
            return SimulatedGateway.HOLD_TIME;
        }
        if ((!hasHeard() || state != State.EXCHANGING) && now - calledAt > proposal.activityTimeout) {
            return SimulatedGateway.START_UP_TIMEOUT;
        }
        if (now >= nextInputs && (hasHeard() || !gateway.has(SimulatedGateway.Habit.WAITS_FOR_OUTPUTS))) {
            sendInputs(now);
        }
        if (state == State.EXCHANGING
                && !alarms.isEmpty()
                && alarmsDelivered == alarmsAcknowledged
                && now >= nextCopy) {
            if (copies++ > 3) {
                return SimulatedGateway.ALARM_UNACKNOWLEDGED;
            }
            nextCopy = now + ALARM_TIMEOUT;
            sendAlarmPdu(0x11, alarmsDelivered, alarms.element());
        }
        return 0;
    }

    private void sendInputs(long now) {
        Proposal.Frames frames = proposal.inputs;
        long cycle = now / frames.cycle();
        nextInputs = (cycle + 1) * frames.cycle();
        ByteBuffer pdu = ByteBuffer.allocate(frames.length() + 4);
        if (state != State.CONNECTED) {
            frames.iocs()
                    .values()
                    .forEach(at -> pdu.put(at, (byte) (gateway.takesOutputs && outputs != null ? 0x80 : 0)));
            frames.data().forEach((place, at) -> {
                Bytes data = place == DATA_PLACE ? gateway.inputs : Bytes.EMPTY;
                if (data != null) {
                    pdu.position(at).put(data.toArray()).put((byte) 0x80);
                }
            });
        }
        pdu.position(frames.length())
                .putShort((short) (gateway.counterFrozen ? 0 : cycle * frames.clocks()))
                .put((byte) gateway.dataStatus);
        gateway.sendFrame(proposal.mac, frames.frameId(), pdu.array());
    }

    void raiseAlarm(int type, int channelError) {
        ByteBuffer alarm =
                ByteBuffer.allocate(28).putShort((short) type).putInt(0).putInt(DATA_PLACE);
        alarm.putInt(GatewayFile.ident(module)).putInt(1).putShort((short)
                ((alarmsAcknowledged + alarms.size()) & 0x7FF));
        alarms.add(SimulatedGateway.block(
                0x0002, alarm.putInt(0x8000_8000).putShort((short) 0x0800).putShort((short) channelError)));
    }

    /** Returns false if the controller aborts. */
    boolean takeAlarmPdu(ByteBuffer pdu) {
        if (pdu.getShort(2) != proposal.alarmReference) {
            return true;
        }
        Proposal.require(pdu.getShort(0) == ALARM_REFERENCE, "alarm reference");
        int type = pdu.get(4);
        if (type == 0x14) {
            return false;
        }
        if (!alarms.isEmpty()
                && alarmsDelivered == alarmsAcknowledged
                && pdu.getShort(8) == sequence(alarmsDelivered)) {
            alarmsDelivered++;
            copies = 0;
            nextCopy = 0;
        }
        if (type == 0x11) {
            if (alarmsDelivered > alarmsAcknowledged && pdu.getShort(6) == sequence(alarmsAcknowledged)) {
                byte[] alarm = alarms.remove();
                ByteBuffer wanted = ByteBuffer.allocate(16)
                        .put(alarm, 6, 10)
                        .put(alarm, 24, 2)
                        .putInt(0);
                Proposal.require(
                        pdu.slice(12, pdu.getChar(10)).equals(ByteBuffer.wrap(SimulatedGateway.block(0x8002, wanted))),
                        "AlarmAck");
                alarmsAcknowledged++;
                gateway.acknowledgedAlarms++;
            }
            sendAlarmPdu(0x13, alarmsDelivered - 1, new byte[0]);
        }
        return true;
    }

    void sendError(int code) {
        sendAlarmPdu(0x14, alarmsDelivered - 1, new byte[] {(byte) 0xCF, (byte) 0x81, (byte) 0xFD, (byte) code});
    }

    private void sendAlarmPdu(int type, int number, byte[] body) {
        ByteBuffer pdu = ByteBuffer.allocate(12 + body.length)
                .putShort(proposal.alarmReference)
                .putShort(ALARM_REFERENCE);
        pdu.put((byte) type)
                .put((byte) (type == 0x11 ? 0x11 : 1))
                .putShort(sequence(number))
                .putShort(sequence(alarmsAcknowledged - 1));
        gateway.sendFrame(
                proposal.mac,
                0xFE01,
                pdu.putShort((short) body.length).put(body).array());
    }

    /** The sequence number of the PDU with this index. */
    private static short sequence(int index) {
        return (short) (index <= 0 ? index - 1 : (index - 1) & 0x7FFF);
    }
}
