// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The asking part of a {@link Survey}. It ends early if another master turns up. */
final class RollCall {
    private static final int ADDRESSES = BusSettings.HIGHEST_ADDRESS + 1;
    private static final int USUAL_REPLY_BYTES = 46;
    /** Each group of a {@link BaudSearch} takes 2.4 s, so only the lowest addresses get one without a reason. */
    private static final int USUAL_GROUPS = 2;
    /** The most groups if nothing has answered, or a searching chip has turned up. At 93750 baud that is all. */
    private static final int MOST_GROUPS = 8;

    private final Link link;
    private final BusSettings settings;
    private final Ticker ticker;
    private final Map<Integer, Survey.Found> found = new TreeMap<>();
    private final Set<Integer> garbled = new TreeSet<>();

    RollCall(Link link, BusSettings settings, Ticker ticker) {
        this.link = link;
        this.settings = settings;
        this.ticker = ticker;
    }

    Map<Integer, Survey.Found> found() {
        return found;
    }

    Set<Integer> garbled() {
        return garbled;
    }

    void run(IntConsumer progress) throws IOException {
        askAll(progress);
        callSearchingChips();
        askAll(done -> progress.accept(ADDRESSES + done));
    }

    private void askAll(IntConsumer progress) throws IOException {
        for (int address = 0; address < ADDRESSES && link.obstacle() == null; address++) {
            ask(address);
            progress.accept(address + 1);
        }
    }

    private void callSearchingChips() throws IOException {
        BaudSearch search = new BaudSearch(link, settings, ticker);
        List<Frame> silent = IntStream.range(0, ADDRESSES)
                .filter(address -> !found.containsKey(address))
                .mapToObj(this::statusRequest)
                .toList();
        int size = search.groupSize();
        int groups = found.isEmpty() ? MOST_GROUPS : USUAL_GROUPS;
        for (int from = 0; from < Math.min(silent.size(), groups * size) && link.obstacle() == null; from += size) {
            List<Frame> group = silent.subList(from, Math.min(silent.size(), from + size));
            Set<Integer> repliers = search.call(group);
            for (Frame request : group) {
                if (repliers.contains(request.destination())) {
                    ask(request.destination());
                    groups = MOST_GROUPS;
                }
            }
        }
    }

    private void ask(int address) throws IOException {
        if (!found.containsKey(address)) {
            Outcome status = link.send(statusRequest(address), 0, 0);
            if (status instanceof Outcome.Reply) {
                found.put(address, details(address));
            } else if (status == Outcome.Miss.GARBAGE) {
                garbled.add(address);
            }
        }
    }

    private Survey.Found details(int address) throws IOException {
        Diagnosis diagnosis = diagnose(address, FunctionCode.FIRST_REQUEST);
        if (diagnosis != null && diagnosis.needsSetUp()) {
            // Some slaves answer every restart of the frame count like this, even in data exchange.
            diagnosis = diagnose(address, FunctionCode.next(FunctionCode.FIRST_REQUEST));
        }
        Bytes config = read(address, FunctionCode.FIRST_REQUEST, Service.GET_CONFIG);
        Integer master = diagnosis == null || diagnosis.master() == Diagnosis.NO_MASTER ? null : diagnosis.master();
        try {
            return new Survey.Found(address, diagnosis, master, config, config == null ? null : IoLengths.of(config));
        } catch (IllegalArgumentException e) {
            return new Survey.Found(address, diagnosis, master, config, null);
        }
    }

    private @Nullable Diagnosis diagnose(int address, int control) throws IOException {
        Bytes bytes = read(address, control, Service.DIAGNOSIS);
        return bytes == null ? null : Diagnosis.decode(bytes);
    }

    private @Nullable Bytes read(int address, int control, Service service) throws IOException {
        Frame request = Frame.request(address, masterFor(address), control, service, Bytes.EMPTY);
        for (int attempt = 0; attempt <= settings.retries(); attempt++) {
            if (link.send(request, settings.baudRate().characterNanos(USUAL_REPLY_BYTES), 0)
                    instanceof Outcome.Reply reply) {
                return reply.telegram() instanceof Frame frame && frame.isDataReply() ? frame.data() : null;
            }
        }
        return null;
    }

    private Frame statusRequest(int address) {
        return Frame.statusRequest(address, masterFor(address));
    }

    /** A slave may sit at our own address, so that one is asked from the address next to it. */
    private int masterFor(int address) {
        return address == settings.masterAddress() ? address ^ 1 : settings.masterAddress();
    }
}
