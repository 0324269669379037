// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.wire.RpcPacket;
import java.io.IOException;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Calls one device, one call at a time, and repeats a call until it is answered. */
final class RpcClient {
    private static final long REPEAT_INTERVAL = Duration.ofMillis(400).toNanos();

    /** A Connect takes a device longer, and p-net aborts the new relation when a copy comes meanwhile. */
    private static final long CONNECT_REPEAT_INTERVAL = Duration.ofMillis(1500).toNanos();

    private final Ethernet ethernet;
    private final Counters counters;
    private final Ipv4 device;
    private final UUID object;
    private final UUID activity;
    private int port = Ethernet.RPC_PORT;
    private long sequence = -1;
    private @Nullable Bytes pending;
    private long interval;
    private long nextRepeat;

    RpcClient(Ethernet ethernet, Counters counters, Ipv4 device, UUID object, UUID activity) {
        this.ethernet = ethernet;
        this.counters = counters;
        this.device = device;
        this.object = object;
        this.activity = activity;
    }

    /** Drops the call that is under way. */
    void call(int operation, Bytes blocks, long now) throws IOException {
        pending = RpcPacket.request(object, activity, ++sequence, operation, blocks)
                .encode();
        interval = operation == RpcPacket.CONNECT ? CONNECT_REPEAT_INTERVAL : REPEAT_INTERVAL;
        send(pending, now);
    }

    void cancel() {
        pending = null;
    }

    void advance(long now) throws IOException {
        if (pending != null && now >= nextRepeat) {
            counters.retries.incrementAndGet();
            send(pending, now);
        }
    }

    private void send(Bytes request, long now) throws IOException {
        nextRepeat = now + interval;
        ethernet.send(new Datagram(device, port, request));
    }

    /** Whether the packet ends the call under way. Most devices answer from a port of their own, and are then called there. */
    boolean takeAnswer(Datagram from, RpcPacket packet) {
        boolean ends = packet.type() == RpcPacket.RESPONSE
                || packet.type() == RpcPacket.FAULT
                || packet.type() == RpcPacket.REJECT;
        if (pending == null || !ends || !packet.activity().equals(activity) || packet.sequence() != sequence) {
            return false;
        }
        pending = null;
        port = from.port();
        return true;
    }
}
