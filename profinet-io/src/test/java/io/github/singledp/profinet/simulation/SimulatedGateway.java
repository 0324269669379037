// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.simulation;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A strict PROFINET gateway with one station behind it. Unless it holds its last outputs, it sends that station zeros
 * whenever the controller's outputs are not valid. Its public fields are for tests to set and to check.
 */
public final class SimulatedGateway {
    public static final int HOLD_TIME = 0x05;
    public static final int START_UP_TIMEOUT = 0x06;
    public static final int ALARM_UNACKNOWLEDGED = 0x08;
    public static final int RELEASED = 0x0F;
    /** The controller sent an error PDU. */
    public static final int ABORTED = 0x100;

    /** The ways in which real devices differ. */
    public enum Habit {
        BIG_ENDIAN,
        OTHER_PORT,
        WAITS_FOR_OUTPUTS,
        LEGACY_RT_CLASS,
        SECOND_HEAD,
        LACKS_A_PORT,
        TAGS_FRAMES,
        HOLDS_LAST_OUTPUTS,
        TELLS_DIFFERENCES_LATE,
        SENDS_FROM_ITS_PORT,
        WITHHOLDS_INPUTS,
        NEVER_READY,
        REFUSES_CONNECT,
        REFUSES_RECORD,
        REFUSES_ADDRESS,
        RUN_BY_A_PLC,
        SHARED_WITH_A_PLC,
        FRAGMENTS;

        /** Those with which data exchange works. */
        public static final Set<Habit> HARMLESS = Set.copyOf(EnumSet.range(BIG_ENDIAN, TELLS_DIFFERENCES_LATE));
    }

    /** What is behind the gateway. */
    public interface Backend {
        /** Takes the standing outputs, and returns the newest inputs, or null while there are none. */
        @Nullable
        Bytes exchange(IoLengths module, Bytes outputs, long now);
    }

    /** The gateway's way to the network. */
    public interface Wire {
        void send(Bytes frame);

        void send(int fromPort, Datagram datagram);
    }

    public final Mac mac;
    public final Set<Habit> habits = EnumSet.noneOf(Habit.class);
    /** What the controller did against the protocol. */
    public final List<String> complaints = new ArrayList<>();
    /** The module of each connection, and the code with which each ended. */
    public final List<IoLengths> connections = new ArrayList<>();

    public final List<Integer> ends = new ArrayList<>();
    public final List<Ipv4> addressesSet = new ArrayList<>();
    public int acknowledgedAlarms;
    public int deviceId = GatewayFile.DEVICE_ID;
    public int dataStatus = 0x35;
    public boolean counterFrozen;
    public boolean takesOutputs = true;
    /** Null lets the controller choose. */
    public @Nullable IoLengths fixedModule;

    final Wire wire;

    @Nullable
    Bytes inputs;

    private final String name;
    private final Ipv4 storedIp;
    private final Backend backend;
    private Ipv4 ip;
    private GatewayRpc rpc = new GatewayRpc(this);
    private @Nullable GatewayRelation relation;
    private @Nullable IoLengths runningModule;
    private Bytes lastOutputs = Bytes.EMPTY;

    public SimulatedGateway(String name, Mac mac, Ipv4 ip, Backend backend, Wire wire) {
        this.name = name;
        this.mac = mac;
        this.storedIp = ip;
        this.ip = ip;
        this.backend = backend;
        this.wire = wire;
    }

    public Ipv4 ip() {
        return ip;
    }

    public boolean isExchanging() {
        return relation != null && relation.state == GatewayRelation.State.EXCHANGING;
    }

    /** Null while the controller's outputs are not valid. */
    public @Nullable Bytes validOutputs() {
        return relation == null ? null : relation.outputs;
    }

    /** Forgets the connection without a word, its last outputs, and a temporary address. */
    public void powerCycle() {
        relation = null;
        lastOutputs = Bytes.EMPTY;
        ip = storedIp;
        rpc = new GatewayRpc(this);
    }

    /** Does nothing without a connection. */
    public void raiseAlarm(int type, int channelError) {
        if (relation != null) {
            relation.raiseAlarm(type, channelError);
        }
    }

    /** Ends the connection, if there is one, with an error PDU. */
    public void abort(int code) {
        if (relation != null) {
            relation.sendError(code);
            relation = null;
            ends.add(code);
        }
    }

    public void advance(long now) {
        if (runningModule != null) {
            boolean valid =
                    relation != null && relation.state != GatewayRelation.State.CONNECTED && relation.outputs != null;
            if (valid) {
                lastOutputs = relation.outputs;
            } else if (!has(Habit.HOLDS_LAST_OUTPUTS) || lastOutputs.length() != runningModule.outputBytes()) {
                lastOutputs = Bytes.copyOf(new byte[runningModule.outputBytes()]);
            }
            Bytes fresh = backend.exchange(runningModule, lastOutputs, now);
            inputs = valid || !has(Habit.WITHHOLDS_INPUTS) ? fresh : null;
        }
        int end = relation == null ? 0 : relation.advance(now);
        if (end != 0) {
            abort(end);
        }
        if (relation != null
                && relation.state == GatewayRelation.State.PARAMETERISED
                && now >= relation.nextReady
                && !has(Habit.NEVER_READY)
                && (relation.hasHeard() || !has(Habit.WAITS_FOR_OUTPUTS))) {
            relation.nextReady = now + 1_000_000_000;
            rpc.sendApplicationReady(relation, join(control(0x0112, 2), differences(relation.proposal)));
        }
    }

    public void receive(Bytes bytes, long now) {
        ByteBuffer frame = ByteBuffer.wrap(bytes.toArray());
        long destination = frame.getLong(0) >>> 16;
        int type = frame.getChar(12) == 0x8100 ? 16 : 12;
        int frameId = frame.getChar(type + 2);
        if (frame.getChar(type) != 0x8892 || (destination != mac.bits() && destination != 0x010E_CF00_0000L)) {
            return;
        }
        ByteBuffer pdu = frame.position(type + 4).slice();
        check(() -> {
            Proposal.require(bytes.length() >= 60, "padding");
            if (frameId == 0xFEFE || frameId == 0xFEFD) {
                dcp(bytes.slice(6, 12).toArray(), pdu);
            } else if (relation != null && frameId == relation.outputFrameId()) {
                relation.takeOutputs(pdu, now);
            } else if (relation != null && frameId == 0xFE01 && !relation.takeAlarmPdu(pdu)) {
                relation = null;
                ends.add(ABORTED);
            }
        });
    }

    public void receive(Datagram datagram, long now) {
        check(() -> rpc.receive(datagram, now));
    }

    private void check(Runnable reading) {
        try {
            reading.run();
        } catch (RuntimeException e) {
            complaints.add(e.toString());
        }
    }

    private void dcp(byte[] source, ByteBuffer pdu) {
        int option = pdu.getChar(10);
        Bytes value = Bytes.copyOf(pdu.array(), pdu.arrayOffset() + 14, pdu.arrayOffset() + 14 + pdu.getChar(12));
        Proposal.require(pdu.getChar(8) == 4 + value.length() + value.length() % 2, "DCP length");
        byte[] ownName = name.getBytes(StandardCharsets.ISO_8859_1);
        if (pdu.get(0) == 4) {
            Proposal.require(option == 0x0102 && value.unsigned16(0) == 0 && ip.bits() == 0, "DCP Set");
            if (!has(Habit.REFUSES_ADDRESS)) {
                ip = new Ipv4(pdu.getInt(16));
                addressesSet.add(ip);
            }
            answerDcp(source, 0xFEFD, pdu, new byte[] {5, 4, 0, 3, 1, 2, (byte) (has(Habit.REFUSES_ADDRESS) ? 5 : 0), 0
            });
        } else if (option == 0xFFFF || (option == 0x0202 && value.equals(Bytes.copyOf(ownName)))) {
            answerDcp(
                    source,
                    0xFEFF,
                    pdu,
                    join(
                            dcpBlock(
                                    0x0102,
                                    ByteBuffer.allocate(12).putInt(ip.bits()).array()),
                            dcpBlock(0x0202, ownName),
                            dcpBlock(0x0201, "Made-up gateway".getBytes(StandardCharsets.ISO_8859_1)),
                            dcpBlock(
                                    0x0203,
                                    ByteBuffer.allocate(4)
                                            .putInt(GatewayFile.VENDOR_ID << 16 | deviceId)
                                            .array())));
        }
    }

    private static byte[] dcpBlock(int option, byte[] value) {
        ByteBuffer block = ByteBuffer.allocate(6 + value.length + value.length % 2);
        return block.putShort((short) option)
                .putShort((short) (2 + value.length))
                .putShort((short) 0)
                .put(value)
                .array();
    }

    private void answerDcp(byte[] destination, int frameId, ByteBuffer request, byte[] blocks) {
        ByteBuffer pdu = ByteBuffer.allocate(10 + blocks.length)
                .put(request.get(0))
                .put((byte) 1)
                .putInt(request.getInt(2));
        sendFrame(destination, frameId, pdu.putInt(blocks.length).put(blocks).array());
    }

    GatewayRpc.Result call(int operation, ByteBuffer blocks, int from, long now) {
        if (operation == 0) {
            return connect(new Proposal(blocks), from, now);
        }
        if (relation == null || !blocks.slice(8, 16).equals(ByteBuffer.wrap(relation.proposal.uuid))) {
            return GatewayRpc.Result.refusal(0xDD814005);
        }
        relation.calledAt = now;
        if (operation == 3) {
            Proposal.require(
                    blocks.getInt(28) == 1 && blocks.getChar(34) == GatewayFile.RECORD_INDEX, "place of the record");
            Proposal.require(
                    blocks.slice(64, blocks.getInt(36)).equals(ByteBuffer.wrap(GatewayFile.RECORD.toArray())),
                    "record");
            relation.recordWritten = true;
            byte[] answer = block(0x8008, ByteBuffer.allocate(58).put(blocks.slice(6, 34)));
            return new GatewayRpc.Result(has(Habit.REFUSES_RECORD) ? 0xDF80B800 : 0, answer);
        }
        int type = operation == 1 ? 0x0114 : 0x0110;
        Proposal.require(blocks.equals(ByteBuffer.wrap(control(type, operation == 1 ? 4 : 1))), "control block");
        byte[] done = control(0x8000 | type, 8);
        if (operation == 1) {
            abort(RELEASED);
        } else {
            Proposal.require(
                    relation.recordWritten && relation.state == GatewayRelation.State.CONNECTED, "time for PrmEnd");
            relation.state = GatewayRelation.State.PARAMETERISED;
            if (fixedModule == null || fixedModule.equals(relation.module)) {
                runningModule = relation.module;
            }
        }
        return new GatewayRpc.Result(0, done);
    }

    private GatewayRpc.Result connect(Proposal proposal, int from, long now) {
        if (relation != null || has(Habit.RUN_BY_A_PLC)) {
            return GatewayRpc.Result.refusal(0xDB814004);
        }
        if (has(Habit.LEGACY_RT_CLASS) && proposal.inputs.rtClass() != 1) {
            return GatewayRpc.Result.refusal(0xDB810207);
        }
        if (has(Habit.REFUSES_CONNECT)) {
            return GatewayRpc.Result.refusal(proposal.inputs.rtClass() == 1 ? 0xDB810207 : 0xDB810210);
        }
        Proposal.require(proposal.inputs.frameId() >> 14 == (proposal.inputs.rtClass() == 1 ? 3 : 2), "FrameID");
        relation = new GatewayRelation(this, proposal, from, now);
        connections.add(relation.module);
        ByteBuffer accepted =
                ByteBuffer.allocate(28).putShort((short) 1).put(proposal.uuid).putShort(proposal.sessionKey);
        return new GatewayRpc.Result(
                0,
                join(
                        block(0x8101, accepted.putLong(mac.bits() << 16 | 0x8892)),
                        block(
                                0x8103,
                                ByteBuffer.allocate(6)
                                        .putShort((short) 1)
                                        .putShort(GatewayRelation.ALARM_REFERENCE)
                                        .putShort((short) 200)),
                        block(0x8102, ByteBuffer.allocate(6).putInt(0x0002_0002).putShort((short)
                                relation.outputFrameId())),
                        block(0x8102, ByteBuffer.allocate(6).putInt(0x0001_0001).putShort((short)
                                proposal.inputs.frameId())),
                        has(Habit.TELLS_DIFFERENCES_LATE) ? new byte[0] : differences(proposal)));
    }

    /** A ModuleDiffBlock with the first difference, or nothing. */
    private byte[] differences(Proposal proposal) {
        int head = GatewayFile.HEAD + (has(Habit.SECOND_HEAD) ? 1 : 0);
        if (proposal.modules.get(0) != head) {
            return difference(0, head, 1, 1, 0x9000);
        }
        int module = proposal.modules.get(GatewayFile.SLOT);
        if (fixedModule != null && GatewayFile.ident(fixedModule) != module) {
            return difference(GatewayFile.SLOT, GatewayFile.ident(fixedModule), 1, 1, 0x9000);
        }
        if (has(Habit.SHARED_WITH_A_PLC)) {
            return difference(GatewayFile.SLOT, module, 2, 1, 0x8180);
        }
        return has(Habit.LACKS_A_PORT) ? difference(0, head, 2, 0x8001, 0x9800) : new byte[0];
    }

    private static byte[] difference(int slot, int ident, int moduleState, int subslot, int state) {
        ByteBuffer content =
                ByteBuffer.allocate(26).putShort((short) 1).putInt(0).putShort((short) 1);
        content.putShort((short) slot)
                .putInt(ident)
                .putShort((short) moduleState)
                .putShort((short) 1);
        return block(0x8104, content.putShort((short) subslot).putInt(1).putShort((short) state));
    }

    void readyAnswered(Bytes activity, ByteBuffer blocks) {
        if (relation != null && activity.equals(Bytes.copyOf(relation.proposal.uuid))) {
            Proposal.require(blocks.equals(ByteBuffer.wrap(control(0x8112, 8))), "answer to ApplicationReady");
            relation.state = GatewayRelation.State.EXCHANGING;
        }
    }

    private byte[] control(int type, int command) {
        ByteBuffer content =
                ByteBuffer.allocate(26).position(2).put(relation.proposal.uuid).putShort(relation.proposal.sessionKey);
        return block(type, content.putInt(command));
    }

    void sendFrame(byte[] destination, int frameId, byte[] pdu) {
        byte[] tag = has(Habit.TAGS_FRAMES) ? new byte[] {(byte) 0x81, 0, (byte) 0xC0, 0} : new byte[0];
        byte[] source = Arrays.copyOfRange(
                ByteBuffer.allocate(8)
                        .putLong(mac.bits() + (has(Habit.SENDS_FROM_ITS_PORT) && frameId < 0xF800 ? 0x100 : 0))
                        .array(),
                2,
                8);
        wire.send(Bytes.copyOf(join(
                destination,
                source,
                tag,
                ByteBuffer.allocate(4).putInt(0x8892_0000 | frameId).array(),
                pdu)));
    }

    boolean has(Habit habit) {
        return habits.contains(habit);
    }

    static byte[] block(int type, ByteBuffer content) {
        ByteBuffer block = ByteBuffer.allocate(6 + content.capacity());
        block.putShort((short) type).putShort((short) (content.capacity() + 2)).putShort((short) 0x0100);
        return block.put(content.clear()).array();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Stream.of(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }
}
