// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.wire.ConnectResponse;
import io.github.singledp.profinet.internal.wire.Dcp.Identity;
import io.github.singledp.profinet.internal.wire.Frame;
import io.github.singledp.profinet.internal.wire.MalformedException;
import io.github.singledp.profinet.internal.wire.ModuleDiff;
import io.github.singledp.profinet.internal.wire.RelationId;
import io.github.singledp.profinet.internal.wire.RpcPacket;
import io.github.singledp.profinet.internal.wire.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One application relation: Connect, the parameter records, PrmEnd, ApplicationReady, data exchange and Release. */
final class Relation implements Phase {
    /** After this long without ApplicationReady, the handler is told. */
    private static final long PATIENCE = Duration.ofSeconds(3).toNanos();
    /** The last outputs must cross a gateway's own bus too. */
    private static final int LAST_CYCLES = 4;

    private enum State {
        CONNECTING("Connect", 5_000),
        WRITING("a parameter record", 10_000),
        ENDING_PARAMETERS("PrmEnd", 10_000),
        AWAITING_READY("", 60_000),
        EXCHANGING("", Long.MAX_VALUE),
        SENDING_LAST_OUTPUTS("", Long.MAX_VALUE),
        RELEASING("Release", 1_000);

        private final String call;
        private final long limitNanos;

        State(String call, long limitMillis) {
            this.call = call;
            this.limitNanos = TimeUnit.MILLISECONDS.toNanos(limitMillis);
        }
    }

    private final Station station;
    private final Ethernet ethernet;
    private final Identity device;
    private final Configuration configuration;
    private final RelationId id;
    private final RpcClient rpc;
    private State state = State.CONNECTING;
    private long since;
    private int written;
    /** Null before the Connect is accepted, and from the Release on. */
    private @Nullable Channels channels;

    Relation(
            Station station,
            Ethernet ethernet,
            Identity device,
            Configuration configuration,
            RelationId id,
            UUID activity) {
        this.station = station;
        this.ethernet = ethernet;
        this.device = device;
        this.configuration = configuration;
        this.id = id;
        UUID object = RpcPacket.object(configuration.instance(), device.deviceId(), device.vendorId());
        this.rpc = new RpcClient(ethernet, station.counters, device.ip(), object, activity);
    }

    void start(long now) throws IOException {
        call(State.CONNECTING, RpcPacket.CONNECT, configuration.request(id, ethernet.mac()), now);
    }

    /** Ends the relation in good order. */
    void leave(boolean hasLastOutputs, long now) throws IOException {
        if (state == State.EXCHANGING && hasLastOutputs) {
            enter(State.SENDING_LAST_OUTPUTS, now);
        } else if (state != State.RELEASING) {
            release(now);
        }
    }

    @Override
    public long nextFrame() {
        return channels == null ? Long.MAX_VALUE : channels.cyclic().nextFrame();
    }

    @Override
    public void advance(long now) throws IOException {
        if (!keepChannels(now)) {
            return;
        }
        long waited = now - since;
        if (waited > state.limitNanos) {
            timeOut(now);
        } else if (state == State.AWAITING_READY && waited > PATIENCE) {
            station.handler().delayed(Reasons.NOT_READY, now);
        } else if (state == State.SENDING_LAST_OUTPUTS
                && waited > LAST_CYCLES * configuration.timing().cycleNanos()) {
            release(now);
        } else {
            rpc.advance(now);
        }
    }

    /** Returns false if the relation has ended. */
    private boolean keepChannels(long now) throws IOException {
        String end = channels == null ? null : channels.advance(now);
        if (end != null) {
            station.fail(end, now);
        }
        return end == null;
    }

    private void timeOut(long now) throws IOException {
        station.counters.timeouts.incrementAndGet();
        if (state == State.RELEASING) {
            station.pause(now);
        } else {
            giveUp(
                    state == State.AWAITING_READY ? Reasons.NOT_READY : Reasons.unanswered(state.call, device.ip()),
                    now);
        }
    }

    @Override
    public void receive(Frame frame, long now) throws IOException {
        String end = channels == null ? null : channels.receive(frame, now);
        if (end != null) {
            station.fail(end, now);
        }
    }

    @Override
    public void receive(Datagram from, RpcPacket packet, long now) throws IOException {
        if (!from.address().equals(device.ip())) {
            return;
        }
        if (packet.type() == RpcPacket.PING) {
            reply(from, packet.noCall());
        } else if (packet.type() == RpcPacket.REQUEST) {
            serve(from, packet, now);
        } else if (rpc.takeAnswer(from, packet)) {
            try {
                answered(packet, now);
            } catch (MalformedException e) {
                station.counters.damaged.incrementAndGet();
                giveUp(Reasons.unreadable(state.call, String.valueOf(e.getMessage())), now);
            }
        }
    }

    private void answered(RpcPacket answer, long now) throws IOException {
        if (state == State.RELEASING) {
            station.pause(now);
        } else if (answer.type() != RpcPacket.RESPONSE) {
            giveUp(Reasons.unreadable(state.call, "it rejects the RPC call"), now);
        } else if (answer.isPartial()) {
            giveUp(Reasons.unreadable(state.call, "it comes in fragments, which are not supported"), now);
        } else if (!answer.status().isOk()) {
            refused(answer.status(), now);
        } else if (state == State.CONNECTING) {
            connected(ConnectResponse.parse(answer.blocks()), now);
        } else if (state == State.WRITING) {
            parameterise(now);
        } else {
            enter(State.AWAITING_READY, now);
        }
    }

    private void refused(Status status, long now) throws IOException {
        if (state == State.WRITING) {
            giveUp(
                    Reasons.refused(
                            "parameter record "
                                    + configuration.records().get(written - 1).index(),
                            status),
                    now);
        } else if (state != State.CONNECTING) {
            giveUp(Reasons.refused(state.call, status), now);
        } else if (status.isBusy()) {
            station.fail(Reasons.BUSY, now);
        } else {
            station.configurationRefused(Reasons.refused(state.call, status), now);
            station.pause(now);
        }
    }

    private void connected(ConnectResponse response, long now) throws IOException {
        if (acceptModules(response.differences(), now)) {
            channels = new Channels(station, ethernet, configuration, id, device.mac(), response, now);
            station.showCycle(configuration.timing());
            // Some devices take no parameters until output frames flow.
            if (keepChannels(now)) {
                parameterise(now);
            }
        }
    }

    private boolean acceptModules(List<ModuleDiff> differences, long now) throws IOException {
        ModuleDiff obstacle = configuration.obstacle(differences).orElse(null);
        if (obstacle == null) {
            return true;
        }
        String reason = Reasons.wrongModule(obstacle, configuration.moduleIdent(obstacle.slot()));
        if (configuration.slots().contains(obstacle.slot()) || obstacle.kind() == ModuleDiff.Kind.LOCKED) {
            station.handler().lost(reason, now);
        } else {
            station.configurationRefused(reason, now);
        }
        release(now);
        return false;
    }

    private void parameterise(long now) throws IOException {
        if (written < configuration.records().size()) {
            Configuration.Write next = configuration.records().get(written);
            call(State.WRITING, RpcPacket.WRITE, id.write(written++, next.target(), next.index(), next.data()), now);
        } else {
            call(State.ENDING_PARAMETERS, RpcPacket.CONTROL, id.prmEnd(), now);
        }
    }

    /** ApplicationReady may overtake the answer to PrmEnd, and comes again if our answer is lost. */
    private void serve(Datagram from, RpcPacket request, long now) throws IOException {
        Channels open = channels;
        if (open == null
                || state == State.WRITING
                || request.operation() != RpcPacket.CONTROL
                || !id.isApplicationReady(request.blocks())) {
            return;
        }
        List<ModuleDiff> differences = ModuleDiff.parseAll(request.blocks());
        reply(from, request.response(id.applicationReadyDone()));
        if ((state == State.ENDING_PARAMETERS || state == State.AWAITING_READY) && acceptModules(differences, now)) {
            rpc.cancel();
            enter(State.EXCHANGING, now);
            open.cyclic().start(now);
            station.configurationAccepted();
        }
    }

    private void reply(Datagram from, RpcPacket answer) throws IOException {
        ethernet.send(new Datagram(from.address(), from.port(), answer.encode()));
    }

    /** Releases even after an unanswered Connect, which the device may have accepted. */
    private void giveUp(String reason, long now) throws IOException {
        station.handler().lost(reason, now);
        release(now);
    }

    private void release(long now) throws IOException {
        channels = null;
        call(State.RELEASING, RpcPacket.RELEASE, id.release(), now);
    }

    private void call(State next, int operation, Bytes blocks, long now) throws IOException {
        enter(next, now);
        rpc.call(operation, blocks, now);
    }

    private void enter(State next, long now) {
        state = next;
        since = now;
    }
}
