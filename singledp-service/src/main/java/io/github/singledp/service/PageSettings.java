// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.gateway.internal.broker.PemFiles;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.Stated;
import io.github.singledp.service.page.AllowedHosts;
import io.github.singledp.service.page.WebServer;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Who can reach the live page and the API. What is not stated is null, or empty. */
public record PageSettings(
        @Nullable Integer port,
        @Nullable String host,
        List<String> allowedHosts,
        @Nullable SSLContext tls) {
    public PageSettings(@Nullable Integer port, @Nullable String host, List<String> allowedHosts) {
        this(port, host, allowedHosts, null);
    }

    static PageSettings of(Configuration files, Settings settings, Faults faults) {
        List<String> names = stated(Setting.HTTP_ALLOW_HOST, files, settings, faults)
                .map(text -> List.of(text.split("[,\\s]+")))
                .orElse(List.of());
        faults.attempt(files.placeOf(Setting.HTTP_ALLOW_HOST.name()), () -> new AllowedHosts(names));
        return new PageSettings(
                stated(Setting.HTTP_PORT, files, settings, faults).orElse(null),
                stated(Setting.HTTP_HOST, files, settings, faults).orElse(null),
                names,
                tls(
                        new PemFiles(
                                "http.",
                                "",
                                stated(Setting.HTTP_CERT_FILE, files, settings, faults)
                                        .orElse(""),
                                stated(Setting.HTTP_KEY_FILE, files, settings, faults)
                                        .orElse("")),
                        files,
                        faults));
    }

    private static @Nullable SSLContext tls(PemFiles pem, Configuration files, Faults faults) {
        try {
            return pem.areGiven() ? pem.context() : null;
        } catch (IOException e) {
            String message = String.valueOf(e.getMessage());
            faults.add(files.placeNamedIn(message).orElse(files.placeOf(Setting.HTTP_CERT_FILE.name())), message);
            return null;
        }
    }

    /** A variable such as HTTP_PORT, or a placeholder of the user's own routes, was never meant to open a page. */
    private static <T> Optional<T> stated(Setting<T> setting, Configuration files, Settings settings, Faults faults) {
        Stated stated = files.properties().get(setting.name());
        boolean isUsersOwn = !files.plant().properties().containsKey(setting.name())
                && files.placeholdersOfRoutes().contains(setting.name());
        return stated == null || isUsersOwn || stated.text().isBlank()
                ? Optional.empty()
                : faults.attempt(stated.place(), () -> setting.parse(settings.text(stated.text())));
    }

    /** What these leave open comes from the others. */
    PageSettings or(PageSettings others) {
        return new PageSettings(
                port != null ? port : others.port,
                host != null ? host : others.host,
                allowedHosts.isEmpty() ? others.allowedHosts : allowedHosts,
                others.tls);
    }

    /** Null without a port. */
    @Nullable
    WebServer bind() {
        return port == null
                ? null
                : WebServer.bind(
                        requireNonNullElse(host, Setting.HTTP_HOST.byDefault()),
                        port,
                        allowedHosts,
                        tls,
                        WebServer.REQUEST_LIMIT);
    }
}
