// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.service.plant.User;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a user by the token, and slows down guessing. A wrong token is answered late. While several such answers are
 * owed to one address, nothing from there is looked at, or guesses side by side would cost no time.
 */
final class Tokens {
    static final Duration PENALTY = Duration.ofSeconds(1);

    private static final Logger AUDIT = LoggerFactory.getLogger("io.github.singledp.audit");
    private static final int MOST_GUESSES = 8;
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

    sealed interface Verdict {}

    record Known(User user) implements Verdict {}

    enum Refused implements Verdict {
        NO_TOKEN,
        WRONG_TOKEN,
        TOO_MANY_GUESSES
    }

    private record Guess(InetAddress from, long nanos) {}

    private final Deque<Guess> recent = new ArrayDeque<>();

    synchronized Verdict check(@Nullable String authorization, List<User> users, InetAddress from, long nanos) {
        Matcher bearer = BEARER.matcher(requireNonNullElse(authorization, ""));
        // No web site can set the header, so none can lock a visitor's address out.
        if (!bearer.matches()) {
            return Refused.NO_TOKEN;
        }
        recent.removeIf(guess -> nanos - guess.nanos >= PENALTY.toNanos());
        long guesses = recent.stream().filter(guess -> guess.from.equals(from)).count();
        if (guesses >= MOST_GUESSES) {
            return Refused.TOO_MANY_GUESSES;
        }
        byte[] given = digest(bearer.group(1));
        User found = null;
        for (User user : users) {
            found = MessageDigest.isEqual(given, digest(user.token())) ? user : found;
        }
        if (found != null) {
            return new Known(found);
        }
        if (guesses == 0) {
            AUDIT.warn("A request from {} has a wrong token", from.getHostAddress());
        }
        recent.add(new Guess(from, nanos));
        return Refused.WRONG_TOKEN;
    }

    /** Digests have one length, so the time of a comparison does not even tell that of a token. */
    private static byte[] digest(String token) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
