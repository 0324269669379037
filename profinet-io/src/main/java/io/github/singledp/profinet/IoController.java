// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.wire.Frame;
import io.github.singledp.profinet.internal.wire.MalformedException;
import io.github.singledp.profinet.internal.wire.RpcPacket;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The IO controller on one network interface, for any number of devices. One thread calls {@link #step} in a loop and
 * then {@link #close}. It needs Linux and the capability CAP_NET_RAW. It never renames a device, and gives an address
 * only to one that has none.
 */
public final class IoController implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IoController.class);
    /** The longest sleep. Frames wait in the socket meanwhile, which costs far less than waking for each. */
    private static final long SLICE = Duration.ofMillis(8).toNanos();

    private static final long REOPEN_INTERVAL = Duration.ofSeconds(1).toNanos();
    /** A flood must not keep the outputs from being sent. */
    private static final int MOST_PER_STEP = 4096;

    private final Ethernet.Port port;
    private final Ticker ticker;
    private final Identifiers identifiers;
    private final List<Station> stations = new CopyOnWriteArrayList<>();
    private @Nullable Ethernet ethernet;
    private long nextOpening;

    /** Does no I/O: the interface is opened by {@link #step}, and again after any failure. */
    public IoController(String interfaceName, Ticker ticker) {
        this(Ethernet.Port.of(interfaceName), ticker, new SecureRandom());
    }

    /** For simulations, and not API. */
    public IoController(Ethernet.Port port, Ticker ticker, Random random) {
        this.port = port;
        this.ticker = ticker;
        this.identifiers = new Identifiers(random);
    }

    /** Starts to connect to a device, and connects again after every loss. Any thread may call it. */
    public Connection connect(DeviceSettings settings, DataHandler handler) {
        Station station = new Station(settings, handler, identifiers);
        stations.add(station);
        return station;
    }

    /** Takes what has arrived, sends what is due, and sleeps for some milliseconds. */
    public void step() {
        long now = ticker.nanos();
        try {
            work(now);
        } catch (IOException e) {
            close();
            nextOpening = now + REOPEN_INTERVAL;
            stations.forEach(station -> station.fail(String.valueOf(e.getMessage()), now));
        }
        long wake = now + SLICE;
        for (Station station : stations) {
            wake = Math.min(wake, station.phase().nextFrame());
        }
        ticker.sleepUntil(wake);
    }

    private void work(long now) throws IOException {
        forEachStation(now, station -> {
            if (station.advanceRelease(now)) {
                stations.remove(station);
            } else {
                station.handler().tick(now);
            }
        });
        if (ethernet == null && !stations.isEmpty() && now >= nextOpening) {
            ethernet = port.open();
            ethernet.bindRpcPort();
        }
        Ethernet open = ethernet;
        if (open != null) {
            // All that waits comes first, so that a late step does not take the devices for silent.
            receiveFrames(open, now);
            receiveDatagrams(open, now);
            forEachStation(now, station -> station.advance(open, now));
        }
    }

    private void receiveFrames(Ethernet open, long now) throws IOException {
        Bytes bytes;
        for (int count = 0; count < MOST_PER_STEP && (bytes = open.receive()) != null; count++) {
            Frame frame = parsed(bytes, Frame::parse);
            // While somebody captures traffic, the interface also passes on what is meant for others.
            if (frame != null && (frame.destination().equals(open.mac()) || frame.etherType() == Ethernet.ARP)) {
                forEachStation(now, station -> station.phase().receive(frame, now));
            }
        }
    }

    private void receiveDatagrams(Ethernet open, long now) throws IOException {
        for (int count = 0; count < MOST_PER_STEP; count++) {
            Datagram datagram = open.receiveDatagram();
            if (datagram == null) {
                return;
            }
            RpcPacket packet = parsed(datagram.payload(), RpcPacket::parse);
            if (packet != null) {
                forEachStation(now, station -> station.phase().receive(datagram, packet, now));
            }
        }
    }

    private static <T> @Nullable T parsed(Bytes bytes, Function<Bytes, T> parser) {
        try {
            return parser.apply(bytes);
        } catch (MalformedException notProfinet) {
            return null;
        }
    }

    private interface Work {
        void doFor(Station station) throws IOException;
    }

    /** What goes wrong at one device must not cost the others their connections. */
    private void forEachStation(long now, Work work) throws IOException {
        for (Station station : stations) {
            try {
                work.doFor(station);
            } catch (MalformedException e) {
                station.counters.damaged.incrementAndGet();
            } catch (RuntimeException e) {
                // An error that recurs in every step is logged once.
                if (!(station.phase() instanceof Phase.Pause)) {
                    LOG.error(
                            "The connection to {} starts over after an internal error",
                            station.settings.stationName,
                            e);
                }
                station.fail("internal error (" + e + "); please report it with the log", now);
            }
        }
    }

    /** Closes the interface. A device that was not released notices when its hold time expires. */
    @Override
    public void close() {
        if (ethernet != null) {
            ethernet.close();
            ethernet = null;
            stations.forEach(station -> station.pause(ticker.nanos()));
        }
    }
}
