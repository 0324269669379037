package io.github.singledp.dp.master;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What answers on a bus. Surveying claims and configures nothing: it sends FDL_Status, Slave_Diag and Get_Cfg alone,
 * and beside another master nothing at all.
 *
 * @param obstacle why nothing was sent; the stations are then those that were overheard
 * @param garbled the addresses whose replies were no telegrams
 */
public record Survey(
        List<Found> stations,
        List<Integer> garbled,
        @Nullable Fault obstacle) {
    /** Slaves that detect the baud rate by themselves miss the first telegrams, so silent addresses are asked again. */
    private static final int PASSES = 2;

    /** How often {@link #take} reports progress. */
    public static final int STEPS = PASSES * (BusSettings.HIGHEST_ADDRESS + 1);

    private static final Duration OVERHEARING = Duration.ofSeconds(2);
    private static final int USUAL_REPLY_BYTES = 46;

    /**
     * One station. What it did not tell is null.
     *
     * @param master the master that owns it
     * @param lengths those of the module that it runs now
     */
    public record Found(
            int address,
            @Nullable Diagnosis diagnosis,
            @Nullable Integer master,
            @Nullable Bytes config,
            @Nullable IoLengths lengths) {}

    /** Asks every address, and tells {@code progress} the number of steps done. */
    public static Survey take(Port port, BusSettings settings, Ticker ticker, IntConsumer progress) throws IOException {
        try (Line line = port.open()) {
            Link link = new Link(line, settings, ticker);
            while (!link.isClear() && link.obstacle() == null) {
                link.listenUntil(ticker.nanos() + Bus.SLICE);
            }
            Map<Integer, Found> found = new TreeMap<>();
            Set<Integer> garbled = new TreeSet<>();
            for (int step = 0; step < STEPS && link.obstacle() == null; step++) {
                int address = step % (BusSettings.HIGHEST_ADDRESS + 1);
                if (!found.containsKey(address)) {
                    Interview interview = new Interview(link, settings, address);
                    Outcome status = interview.status();
                    if (status instanceof Outcome.Reply) {
                        found.put(address, interview.details());
                    } else if (status == Outcome.Miss.GARBAGE) {
                        garbled.add(address);
                    }
                }
                progress.accept(step + 1);
            }
            Fault obstacle = link.obstacle();
            if (obstacle != null) {
                overhear(new Eavesdropper(new Receiver(line, ticker, settings.replyTimeout())), ticker, found);
            }
            garbled.removeAll(found.keySet());
            return new Survey(List.copyOf(found.values()), List.copyOf(garbled), obstacle);
        }
    }

    private static void overhear(Eavesdropper eavesdropper, Ticker ticker, Map<Integer, Found> found)
            throws IOException {
        long deadline = ticker.nanos() + OVERHEARING.toNanos();
        while (ticker.nanos() < deadline) {
            Eavesdropper.Overheard exchange = eavesdropper.next(deadline);
            if (exchange != null) {
                IoLengths lengths = new IoLengths(
                        exchange.outputs().length(), exchange.inputs().length());
                found.putIfAbsent(
                        exchange.slave(), new Found(exchange.slave(), null, exchange.master(), null, lengths));
            }
        }
    }

    private record Interview(Link link, BusSettings settings, int address) {
        Outcome status() throws IOException {
            return link.send(Frame.statusRequest(address, master()), 0, 0);
        }

        Found details() throws IOException {
            Bytes diagnosisBytes = ask(Service.DIAGNOSIS);
            Diagnosis diagnosis = diagnosisBytes == null ? null : Diagnosis.decode(diagnosisBytes);
            Bytes config = ask(Service.GET_CONFIG);
            Integer master = diagnosis == null || diagnosis.master() == Diagnosis.NO_MASTER ? null : diagnosis.master();
            try {
                return new Found(address, diagnosis, master, config, config == null ? null : IoLengths.of(config));
            } catch (IllegalArgumentException e) {
                return new Found(address, diagnosis, master, config, null);
            }
        }

        private @Nullable Bytes ask(Service service) throws IOException {
            Frame request = Frame.request(address, master(), FunctionCode.FIRST_REQUEST, service, Bytes.EMPTY);
            for (int attempt = 0; attempt <= settings.retries(); attempt++) {
                if (link.send(request, settings.baudRate().characterNanos(USUAL_REPLY_BYTES), 0)
                        instanceof Outcome.Reply reply) {
                    return reply.telegram() instanceof Frame frame && frame.isDataReply() ? frame.data() : null;
                }
            }
            return null;
        }

        /** A slave may sit at our own address, so that one is asked from the address next to it. */
        private int master() {
            return address == settings.masterAddress() ? address ^ 1 : settings.masterAddress();
        }
    }
}
