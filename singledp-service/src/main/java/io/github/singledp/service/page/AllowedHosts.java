// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import io.github.singledp.service.support.Failure;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The names that the page answers to. Without this check, any web site could read the page through a name of its own
 * that points at this machine.
 */
public final class AllowedHosts {
    private static final Pattern HOST = Pattern.compile("([a-z0-9_.-]+?|\\[[0-9a-f:.]+])\\.?(:\\d+)?");
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d+){3}|\\[::1]");
    private static final Pattern ADDRESS = Pattern.compile("\\d+(\\.\\d+){3}|\\[.*]");

    private final Set<String> names;

    public AllowedHosts(List<String> given) {
        this.names = given.stream().map(AllowedHosts::requireName).collect(Collectors.toUnmodifiableSet());
    }

    /** A page that listens on a network answers to its addresses too, and to any name until some are given. */
    boolean admits(@Nullable String hostHeader, boolean listensOnLoopback) {
        if (hostHeader == null || (!listensOnLoopback && names.isEmpty())) {
            return true;
        }
        String name = nameIn(hostHeader);
        return name != null
                && (names.contains(name)
                        || LOOPBACK.matcher(name).matches()
                        || (!listensOnLoopback && ADDRESS.matcher(name).matches()));
    }

    private static String requireName(String given) {
        String name = nameIn(given);
        if (name == null) {
            throw new Failure("--http-allow-host or http.allowHost takes a host name such as moulds.example.com, not '"
                    + given + "'");
        }
        return name;
    }

    private static @Nullable String nameIn(String host) {
        Matcher parts = HOST.matcher(host.strip().toLowerCase(Locale.ROOT));
        return parts.matches() ? parts.group(1) : null;
    }
}
