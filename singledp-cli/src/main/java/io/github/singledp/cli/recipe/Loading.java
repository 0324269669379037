// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.recipe;

import static java.util.Objects.requireNonNull;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.cli.backup.Backup;
import io.github.singledp.cli.backup.Comparison;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** Writes the differences of a recipe that has passed its review. The first failure stops the work on all controllers. */
public final class Loading {
    public enum State {
        NOT_LOADED("Not loaded"),
        IN_DOUBT("Perhaps loaded"),
        LOADED("Loaded");

        private final String words;

        State(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    private interface Step {
        void on(Review review, Session session) throws StoppedException;
    }

    private final List<Review> reviews;
    private final Map<String, State> states = Collections.synchronizedMap(new LinkedHashMap<>());
    private final List<String> failures = new CopyOnWriteArrayList<>();

    public Loading(List<Review> reviews) {
        this.reviews = reviews.stream()
                .filter(review -> !review.differences().isEmpty())
                .toList();
        reviews.forEach(review ->
                review.differences().forEach(each -> states.put(review.label(each.target()), State.NOT_LOADED)));
    }

    /** By {@link Review#label}. */
    public Map<String, State> states() {
        return states;
    }

    /**
     * Returns the failures. Setpoints come last: their limits have been checked, while a controller tells the range of
     * another value only by refusing it. So such a slip leaves every zone at the old mould's temperature.
     */
    public List<String> run(ProgressBar bar) throws StoppedException {
        Runnable progress = bar.counter(2 * states.size());
        onAll(this::requireRemote);
        onAll((review, session) -> write(review, session, each -> !Review.isSetpoint(each), progress));
        onAll((review, session) -> write(review, session, Review::isSetpoint, progress));
        onAll((review, session) -> readBack(review, session, progress));
        return failures;
    }

    private void onAll(Step step) throws StoppedException {
        SideBySide.map(failures.isEmpty() ? reviews : List.of(), review -> {
            try {
                step.on(review, requireNonNull(review.session()));
            } catch (Failure e) {
                failures.add(review.part() + ": " + e.getMessage());
            }
            return review;
        });
    }

    /** With the parameter module only a write tells local mode, so the controller is given a value that it has. */
    private void requireRemote(Review review, Session session) throws StoppedException {
        if (!review.showsMode()) {
            for (var value : Backup.read(
                            session, List.of(review.differences().get(0).target()))
                    .entrySet()) {
                Session.requireOk(session.send(List.of(Review.write(value.getKey(), value.getValue()))), result -> "");
            }
        }
    }

    private void write(Review review, Session session, Predicate<Comparison> now, Runnable progress)
            throws StoppedException {
        for (Comparison each : review.differences()) {
            if (now.test(each) && failures.isEmpty()) {
                List<CommandResult> results = session.send(
                        List.of(Review.write(each.target(), each.wanted()).persisted()));
                Reason reason = results.get(0).reason();
                states.put(
                        review.label(each.target()),
                        reason == null ? State.LOADED : reason.changedNothing() ? State.NOT_LOADED : State.IN_DOUBT);
                Session.requireOk(results, result -> Backup.label(each.target()) + ": ");
                progress.run();
            }
        }
    }

    private void readBack(Review review, Session session, Runnable progress) throws StoppedException {
        Map<ZoneParameter, BigDecimal> now = Backup.read(
                session, review.differences().stream().map(Comparison::target).toList(), progress);
        for (Comparison each : review.differences()) {
            if (new Comparison(each.target(), now.get(each.target()), each.wanted()).differs()) {
                states.put(review.label(each.target()), State.NOT_LOADED);
                failures.add(
                        review.label(each.target()) + " was confirmed, but reads back as " + now.get(each.target()));
            }
        }
    }
}
