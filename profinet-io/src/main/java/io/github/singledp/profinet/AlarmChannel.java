// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.wire.Alarm;
import io.github.singledp.profinet.internal.wire.AlarmPdu;
import io.github.singledp.profinet.internal.wire.ConnectRequest;
import io.github.singledp.profinet.internal.wire.ConnectResponse;
import io.github.singledp.profinet.internal.wire.RelationId;
import io.github.singledp.profinet.internal.wire.Status;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The alarms of one priority. Each gets a transport ACK, and then an acknowledgement that the device must confirm. */
final class AlarmChannel {
    /** Sequence numbers run FFFE for none yet, FFFF, and then from 0 to 7FFF over and over. */
    private static final int NONE = 0xFFFE;

    private final AlarmPdu.Priority priority;
    private final Ethernet ethernet;
    private final Counters counters;
    private final RelationId id;
    private final ConnectResponse agreed;
    private int received = NONE;
    private int confirmed = NONE;
    private @Nullable Bytes unconfirmed;
    private int copies;
    private long nextCopy;

    AlarmChannel(
            AlarmPdu.Priority priority, Ethernet ethernet, Counters counters, RelationId id, ConnectResponse agreed) {
        this.priority = priority;
        this.ethernet = ethernet;
        this.counters = counters;
        this.id = id;
        this.agreed = agreed;
    }

    private static int after(int sequence) {
        return sequence == NONE ? 0xFFFF : (sequence + 1) & 0x7FFF;
    }

    /** Returns the alarm if the PDU brings a new one. */
    @Nullable
    Alarm receive(AlarmPdu pdu, long now) throws IOException {
        boolean isNew = pdu.type() == AlarmPdu.DATA && pdu.sendSequence() == after(received);
        // A device sends no new alarm before it has the last one's acknowledgement.
        if (unconfirmed != null && (isNew || pdu.ackSequence() == after(confirmed))) {
            confirmed = after(confirmed);
            unconfirmed = null;
        }
        Alarm alarm = isNew ? Alarm.parse(pdu.body()) : null;
        if (alarm != null) {
            received = pdu.sendSequence();
            unconfirmed = alarm.acknowledgement();
            copies = 0;
            nextCopy = now;
        }
        if (pdu.type() == AlarmPdu.DATA && pdu.sendSequence() == received) {
            send(AlarmPdu.ACK, confirmed, Bytes.EMPTY);
        }
        return alarm;
    }

    /** Returns false once the device has failed to confirm an acknowledgement. */
    boolean advance(long now) throws IOException {
        if (unconfirmed == null || now < nextCopy) {
            return true;
        }
        if (copies > ConnectRequest.ALARM_RETRIES) {
            return false;
        }
        if (copies++ > 0) {
            counters.retries.incrementAndGet();
        }
        nextCopy = now + ConnectRequest.ALARM_TIMEOUT.toNanos();
        send(AlarmPdu.DATA, after(confirmed), unconfirmed);
        return true;
    }

    /** Tells the device that the relation is over. */
    void abort(Status cause) throws IOException {
        send(AlarmPdu.ERROR, confirmed, AlarmPdu.errorBody(cause));
    }

    private void send(int type, int sequence, Bytes body) throws IOException {
        ethernet.send(
                new AlarmPdu(priority, agreed.alarmReference(), id.alarmReference(), type, sequence, received, body)
                        .encode(agreed.device(), ethernet.mac()));
    }
}
