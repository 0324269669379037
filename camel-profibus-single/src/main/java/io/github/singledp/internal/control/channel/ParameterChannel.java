// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.channel;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.ChannelError;
import io.github.singledp.internal.model.Model;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The eight bytes through which single parameters are read and written, one request at a time. */
public final class ParameterChannel {
    private static final int READ = 0x10;
    private static final int WRITE = 0x20;
    private static final int STORE = 0x21;
    private static final int WRITTEN = 0x00;
    private static final int TEMPERATURE = 0x10;
    private static final int MOST_PLACES = 4;
    /** Some of the manuals' examples write one decimal place like this. */
    private static final int MINUS_ONE = 0xFF;
    /** Sequence numbers below this would look like the first byte of a SINGLE unit's image. */
    private static final int LEAST_SEQUENCE = 2;

    private static final int FIRST_SEQUENCE = 0x80;
    private static final int MOST_ZONES = 16;

    private enum State {
        /** No inputs have been seen. */
        NEW,
        /**
         * The inputs may be stale, and an earlier master's request may be under way. A harmless read stands in the
         * outputs until the controller shows its sequence number.
         */
        OPENING,
        OPEN
    }

    private static final Bytes ANSWER_TO_ZEROS = Bytes.of(0, 0, 0, 0, 0x03, 0, 0, 0);

    private record Request(
            int command,
            ZoneParameter target,
            BigDecimal value,
            Runnable beforeSending,
            CompletableFuture<BigDecimal> done) {}

    private record Sent(Request request, ReplyClock.Mark at) {}

    private final Model model;
    private final ReplyClock clock;
    private final Deque<Request> queue = new ArrayDeque<>();
    private final Map<ZoneParameter, Integer> places = new HashMap<>();
    private @Nullable Sent sent;
    private State state = State.NEW;
    private ReplyClock.@Nullable Mark openedAt;
    private int sequence = FIRST_SEQUENCE;
    private Bytes outputs = idle();
    /** The sequence number of the answer that stands in the inputs. */
    private int shown;

    public ParameterChannel(Model model, ReplyClock clock) {
        this.model = model;
        this.clock = clock;
    }

    /** Whether these inputs begin with an answer of the parameter module, and so are no process image. */
    public static boolean isLeftOver(Bytes inputs) {
        int command = inputs.unsigned(2);
        boolean answersRequest = inputs.unsigned(0) >= LEAST_SEQUENCE
                && inputs.unsigned(1) >= 1
                && inputs.unsigned(1) <= MOST_ZONES + 1
                && (command == READ || command == WRITE || command == STORE)
                && inputs.unsigned(3) == 0;
        return answersRequest || inputs.slice(0, 8).equals(ANSWER_TO_ZEROS);
    }

    /** Whether the firmware has answered us, and so has filled the inputs since it saw our outputs. */
    public boolean isOpen() {
        return state == State.OPEN;
    }

    /** The result has as many decimal places as the controller gave it. */
    public CompletableFuture<BigDecimal> read(ZoneParameter target) {
        return enqueue(READ, target, BigDecimal.ZERO, () -> {});
    }

    /** Writes a fitted value. {@code beforeSending} runs at the last moment, and may still throw a refusal. */
    public CompletableFuture<BigDecimal> write(
            ZoneParameter target, BigDecimal value, boolean store, Runnable beforeSending) {
        return enqueue(store ? STORE : WRITE, target, value, beforeSending);
    }

    private CompletableFuture<BigDecimal> enqueue(
            int command, ZoneParameter target, BigDecimal value, Runnable beforeSending) {
        Request request = new Request(command, target, value, beforeSending, new CompletableFuture<>());
        queue.add(request);
        return request.done();
    }

    /** The decimal places of the parameter's last reading. */
    @Nullable
    public Integer placesOf(ZoneParameter target) {
        return places.get(target);
    }

    public void forgetPlaces() {
        places.clear();
    }

    public boolean isFree() {
        return sent == null && queue.isEmpty();
    }

    public Bytes outputs() {
        while (isOpen() && sent == null && !queue.isEmpty()) {
            send(queue.remove());
        }
        return outputs;
    }

    /**
     * A harmless read, to stand in the outputs between requests. It keeps the last sequence number, so a controller
     * that goes by that number does nothing and is free for the next request.
     */
    public Bytes idle() {

        return Bytes.of(sequence, 1, READ, 0, TEMPERATURE, 0, 0, 0);
    }

    private void send(Request request) {
        try {
            request.beforeSending().run();
        } catch (Refusal refusal) {
            request.done().completeExceptionally(refusal);
            return;
        }
        nextSequence();
        int raw = Decimals.raw(request.value());
        ZoneParameter target = request.target();
        outputs = Bytes.of(
                sequence,
                target.zone(),
                request.command(),
                0,
                target.parameter().code(),
                raw >> 8,
                raw,
                request.value().scale());
        sent = new Sent(request, clock.mark());
    }

    private void nextSequence() {
        do {
            sequence = sequence == 0xFF ? LEAST_SEQUENCE : sequence + 1;
        } while (sequence == shown);
    }

    private void open() {
        if (state == State.NEW) {
            state = State.OPENING;
            openedAt = clock.mark();
            if (shown == sequence) {
                nextSequence();
                outputs = idle();
            }
        } else if (shown == sequence) {
            state = State.OPEN;
        } else if (clock.isOverdue(requireNonNull(openedAt)) && !queue.isEmpty()) {
            openedAt = clock.mark();
            failUnanswered(queue.remove());
        }
    }

    public void inputs(Bytes answer) {
        shown = answer.unsigned(0);
        if (!isOpen()) {
            open();
            return;
        }
        Sent current = sent;
        if (current == null) {
            return;
        }
        Request request = current.request();
        boolean answered = shown == sequence
                && answer.unsigned(1) == request.target().zone()
                && answer.unsigned(2) == request.command();
        if (answered || clock.isOverdue(current.at())) {
            sent = null;
            outputs = idle();
            if (answered) {
                clock.noteRoundTrip(current.at());
                complete(request, answer);
            } else {
                failUnanswered(request);
            }
        }
    }

    private static void failUnanswered(Request request) {
        fail(
                request,
                Reason.TIMEOUT,
                "the parameter channel gave no answer in time; check the model, or raise commandTimeout");
    }

    private void complete(Request request, Bytes answer) {
        int status = answer.unsigned(4);
        int answerPlaces = answer.unsigned(7) == MINUS_ONE ? 1 : answer.unsigned(7);
        if (status != (request.command() == READ ? request.target().parameter().code() : WRITTEN)) {
            ChannelError error = ChannelError.of(model, status);
            fail(request, error.reason(), "%s (error 0x%02X)".formatted(error.meaning(), status));
        } else if (request.command() != READ) {
            request.done().complete(request.value());
        } else if (answerPlaces > MOST_PLACES) {
            fail(
                    request,
                    Reason.DEVICE_ERROR,
                    "the controller sent the unknown decimal code 0x%02X".formatted(answerPlaces));
        } else {
            places.put(request.target(), answerPlaces);
            request.done().complete(BigDecimal.valueOf(answer.signed16(5), answerPlaces));
        }
    }

    private static void fail(Request request, Reason reason, String problem) {
        request.done()
                .completeExceptionally(
                        new Refusal(reason, request.target().parameter().name() + ": " + problem));
    }
}
