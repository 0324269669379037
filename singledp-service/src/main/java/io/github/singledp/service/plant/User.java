// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.command.Vocabulary;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.Spelling;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.PlantFile.UserEntry;
import io.github.singledp.service.files.Stated;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Someone who may send commands.
 *
 * @param allow the names and codes of what they may write: null for everything, and empty if they only read
 */
public record User(String name, String token, @Nullable List<String> allow) {
    private static final int SHORTEST_TOKEN = 16;

    static List<User> allOf(List<UserEntry> entries, Settings settings, Faults faults) {
        Map<String, User> byToken = new LinkedHashMap<>();
        for (UserEntry entry : entries) {
            if (!entry.name().matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} ._@-]{0,63}")) {
                faults.add(
                        entry.place(),
                        "a user's name takes up to 64 letters, digits, blanks and . _ @ -; rename this one");
            } else if (Stream.of(Template.values())
                    .anyMatch(each -> each.usesBroker() && each.toString().equalsIgnoreCase(entry.name()))) {
                faults.add(entry.place(), "the log calls a broker " + entry.name() + "; give this user another name");
            }
            List<String> allow = allowed(entry.allow(), settings, faults);
            faults.attempt(entry.token().place(), () -> tokenOf(entry, settings))
                    .ifPresent(token -> {
                        User other = byToken.putIfAbsent(token, new User(entry.name(), token, allow));
                        if (other != null) {
                            faults.add(
                                    entry.token().place(),
                                    entry.name() + " has the same token as " + other.name + "; give each their own");
                        }
                    });
        }
        return List.copyOf(byToken.values());
    }

    private static String tokenOf(UserEntry entry, Settings settings) {
        String name = "the token of " + entry.name();
        String token = settings.secret(name, entry.token().text()).strip();
        if (token.length() < SHORTEST_TOKEN || !token.matches("\\p{Graph}{0,1000}")) {
            throw new IllegalArgumentException(name + " must have at least " + SHORTEST_TOKEN
                    + " characters, all of them ASCII and none a blank; make one with: openssl rand -hex 16");
        }
        return token;
    }

    private static @Nullable List<String> allowed(@Nullable Stated stated, Settings settings, Faults faults) {
        if (stated == null) {
            return List.of();
        }
        List<String> words = faults.attempt(
                        stated.place(), () -> new Stated(stated.place(), settings.text(stated.text())).words())
                .orElse(List.of());
        if (words.equals(List.of("all"))) {
            return null;
        }
        for (String word : words) {
            if (Models.all().stream().noneMatch(model -> new Vocabulary(model).knows(word))) {
                List<String> names = Models.all().stream()
                        .flatMap(model -> new Vocabulary(model).subjects())
                        .toList();
                faults.add(
                        stated.place(),
                        "no model has a parameter, switch or action '" + word + "'; "
                                + Spelling.didYouMean(
                                        word,
                                        names,
                                        "list names from 'singledp parameters MODEL', or write allow: all"));
            }
        }
        return words;
    }

    /** Without the token. */
    @Override
    public String toString() {
        return name;
    }
}
