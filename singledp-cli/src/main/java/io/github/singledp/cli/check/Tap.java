// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.SlaveParameters;
import io.github.singledp.dp.telegram.Telegram;
import io.github.singledp.dp.telegram.TelegramParser;
import io.github.singledp.internal.tools.Probe;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A port that notes what its telegrams tell about the station and the adapter. What they did not tell is null. */
final class Tap implements Port {
    /** The bytes of Set_Prm and Chk_Cfg. */
    record SetUp(Bytes userPrmData, Bytes config) {}

    private final Port port;
    private final BusSettings bus;
    private final Ticker ticker;
    private final List<Long> latencies = new ArrayList<>();
    private final List<Integer> lagCycles = new ArrayList<>();
    private final List<Long> lagNanos = new ArrayList<>();
    private SetUp offered = new SetUp(Bytes.EMPTY, Bytes.EMPTY);
    private @Nullable SetUp parameterSetUp;
    private @Nullable SetUp processSetUp;
    private @Nullable Boolean servesReadInputs;
    private @Nullable SetUp readInputsServedIn;

    private int sequence = -1;
    private long askedAt;
    /** The exchanges that the request with this sequence number has waited; negative once it is answered. */
    private int waited = -1;

    Tap(Port port, BusSettings bus, Ticker ticker) {
        this.port = port;
        this.bus = bus;
        this.ticker = ticker;
    }

    @Override
    public Line open() throws IOException {
        return new TappedLine(port.open());
    }

    @Nullable
    SetUp parameterSetUp() {
        return parameterSetUp;
    }

    @Nullable
    SetUp processSetUp() {
        return processSetUp;
    }

    /** Whether Rd_Inp has been answered with data in the last module in which it was tried. */
    @Nullable
    Boolean servesReadInputs() {
        return servesReadInputs;
    }

    @Nullable
    Integer channelLagCycles() {
        return lagCycles.isEmpty() ? null : median(lagCycles);
    }

    @Nullable
    BigDecimal channelLagMillis() {
        return medianMillis(lagNanos);
    }

    /** The median time by which a reply came later than the wire allows. */
    @Nullable
    BigDecimal latencyMillis() {
        return medianMillis(latencies);
    }

    private static @Nullable BigDecimal medianMillis(List<Long> nanos) {
        return nanos.isEmpty() ? null : BigDecimal.valueOf(median(nanos), 6).setScale(1, RoundingMode.HALF_UP);
    }

    private static <T extends Comparable<T>> T median(List<T> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private void sent(Frame request) {
        if (request.service() == Service.SET_PARAMETERS) {
            SlaveParameters parameters = SlaveParameters.decode(request.data());
            offered = new SetUp(parameters == null ? Bytes.EMPTY : parameters.userData(), Bytes.EMPTY);
            waited = -1;
        } else if (request.service() == Service.CHECK_CONFIG) {
            offered = new SetUp(offered.userPrmData(), request.data());
        } else if (request.service() == Service.READ_INPUTS && !offered.equals(readInputsServedIn)) {
            servesReadInputs = false;
        }
    }

    /** Inputs come only from a station that has accepted its set-up. */
    private void gotInputs(Frame request, Frame reply, long sentAt, long now) {
        boolean parameterModule = reply.data().length() == Probe.PARAMETER_MODULE.inputBytes();
        if (!offered.config().isEmpty() && parameterModule) {
            parameterSetUp = offered;
        } else if (!offered.config().isEmpty()) {
            processSetUp = offered;
        }
        if (request.service() == Service.READ_INPUTS) {
            servesReadInputs = true;
            readInputsServedIn = offered;
            return;
        }
        long onTheWire = bus.baudRate()
                        .characterNanos(
                                request.encode().length() + reply.encode().length())
                + bus.baudRate().bitNanos(bus.minTsdr());
        latencies.add(Math.max(0, now - sentAt - onTheWire));
        if (parameterModule) {
            followChannel(request.data().unsigned(0), reply.data().unsigned(0), sentAt, now);
        }
    }

    private void followChannel(int asked, int answered, long sentAt, long now) {
        if (asked != sequence) {
            sequence = asked;
            askedAt = sentAt;
            waited = 0;
        } else if (waited >= 0) {
            waited++;
        }
        if (answered == asked && waited >= 0) {
            lagCycles.add(waited);
            lagNanos.add(now - askedAt);
            waited = -1;
        }
    }

    private final class TappedLine implements Line {
        private final Line line;
        private final TelegramParser parser = new TelegramParser();
        private @Nullable Frame request;
        private long sentAt;

        TappedLine(Line line) {
            this.line = line;
        }

        @Override
        public void write(Bytes bytes) throws IOException {
            parser.reset();
            parser.feed(bytes);
            request = parser.next() instanceof Frame frame ? frame : null;
            if (request != null) {
                sent(request);
            }
            sentAt = ticker.nanos();
            line.write(bytes);
        }

        @Override
        public @Nullable Received read(long deadline) throws IOException {
            Received received = line.read(deadline);
            if (received != null && request != null) {
                parser.feed(received.bytes());
                for (Telegram telegram = parser.next(); telegram != null; telegram = parser.next()) {
                    if (telegram instanceof Frame reply && reply.answers(request) && carriesInputs(reply)) {
                        gotInputs(request, reply, sentAt, received.at());
                    }
                }
            }
            return received;
        }

        private static boolean carriesInputs(Frame reply) {
            return reply.service() == Service.DATA_EXCHANGE || reply.service() == Service.READ_INPUTS;
        }

        @Override
        public void close() {
            line.close();
        }
    }
}
