// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Mac;
import io.github.singledp.profinet.internal.wire.Alarm;
import io.github.singledp.profinet.internal.wire.AlarmPdu;
import io.github.singledp.profinet.internal.wire.ConnectResponse;
import io.github.singledp.profinet.internal.wire.Frame;
import io.github.singledp.profinet.internal.wire.RelationId;
import io.github.singledp.profinet.internal.wire.Status;
import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What runs between Connect and Release, beside the calls: cyclic data and the two alarm channels. */
final class Channels {
    private final Station station;
    private final RelationId id;
    private final Mac identified;
    private final ConnectResponse agreed;
    private final CyclicExchange cyclic;
    private final AlarmChannel high;
    private final AlarmChannel low;
    private final Set<Integer> slots;

    /** Whether no other relation of ours has this FrameID, so that it tells the device without its address. */
    private final boolean hasOwnFrameId;

    private @Nullable Alarm lastAlarm;

    Channels(
            Station station,
            Ethernet ethernet,
            Configuration configuration,
            RelationId id,
            Mac identified,
            ConnectResponse agreed,
            long now) {
        this.station = station;
        this.id = id;
        this.identified = identified;
        this.agreed = agreed;
        this.slots = configuration.slots();
        this.hasOwnFrameId = agreed.inputFrameId() == configuration.rtClass().frameId(id.sessionKey());
        this.cyclic = new CyclicExchange(station, ethernet, configuration, agreed, now);
        this.high = new AlarmChannel(AlarmPdu.Priority.HIGH, ethernet, station.counters, id, agreed);
        this.low = new AlarmChannel(AlarmPdu.Priority.LOW, ethernet, station.counters, id, agreed);
    }

    CyclicExchange cyclic() {
        return cyclic;
    }

    /** Returns why the relation is over, or null while it stands. */
    @Nullable
    String receive(Frame frame, long now) throws IOException {
        boolean fromDevice =
                frame.source().equals(agreed.device()) || frame.source().equals(identified);
        // Some devices send their cyclic data from the address of a port, which they tell nobody.
        boolean mayBeFromPort = hasOwnFrameId && frame.source().hasVendorOf(identified);
        if ((fromDevice || mayBeFromPort) && frame.hasId(agreed.inputFrameId())) {
            cyclic.receive(frame, now);
            station.showDiagnosis(cyclic.hasProblem() ? Objects.toString(lastAlarm, "a diagnosis is pending") : null);
            return null;
        }
        AlarmPdu pdu = fromDevice ? AlarmPdu.parse(frame) : null;
        if (pdu == null || pdu.destination() != id.alarmReference()) {
            return null;
        }
        if (pdu.type() == AlarmPdu.ERROR) {
            return Reasons.aborted(pdu.error());
        }
        Alarm alarm = (pdu.priority() == AlarmPdu.Priority.HIGH ? high : low).receive(pdu, now);
        if (alarm == null) {
            return null;
        }
        lastAlarm = alarm;
        station.handler().alarm(alarm.toString(), now);
        if (alarm.isPull() && slots.contains(alarm.slot())) {
            cyclic.pulled(Reasons.pulled(alarm), now);
        }
        boolean isBack = alarm.isReturn() && cyclic.isPulled() && slots.contains(alarm.slot());
        return alarm.needsParameters() || isBack ? abort(Status.CLOSED, Reasons.modulesChanged(alarm)) : null;
    }

    /** Returns why the relation is over, or null while it stands. */
    @Nullable
    String advance(long now) throws IOException {
        String expiry = cyclic.expiry(now);
        if (expiry != null) {
            station.counters.timeouts.incrementAndGet();
            return abort(Status.HOLD_TIME_EXPIRED, expiry);
        }
        if (!high.advance(now) || !low.advance(now)) {
            return abort(Status.ALARM_NOT_ACKNOWLEDGED, Reasons.ALARM_UNCONFIRMED);
        }
        cyclic.advance(now);
        return null;
    }

    private String abort(Status cause, String reason) throws IOException {
        low.abort(cause);
        return reason;
    }
}
