// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.block.Users;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Units;
import io.github.singledp.internal.sharing.EventSource;
import io.github.singledp.service.api.Access;
import io.github.singledp.service.api.Api;
import io.github.singledp.service.journal.Journal;
import io.github.singledp.service.page.LivePage;
import io.github.singledp.service.page.Onsets;
import io.github.singledp.service.page.Shown;
import io.github.singledp.service.page.WebServer;
import io.github.singledp.service.plant.RunningPlant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.camel.CamelContext;
import org.apache.camel.cluster.CamelClusterService;
import org.jspecify.annotations.Nullable;

/** What people see of a service: its journal, and on a port the page and the API. */
final class Front implements AutoCloseable {
    private final CamelContext camel;
    private final RunningPlant plant;
    private final @Nullable WebServer server;
    private final Journal journal;
    private final Access access;
    private final Onsets onsets = new Onsets();
    private volatile @Nullable LivePage page;
    private volatile boolean isStopping;
    private volatile CompletableFuture<?> pagesKnow = CompletableFuture.completedFuture(true);

    /** Before any route starts, so that no controller is touched if the port is not free, and no event is missed. */
    Front(CamelContext camel, RunningPlant plant, PageSettings pageSettings) {
        this.camel = camel;
        this.plant = plant;
        Settings settings = new Settings(camel);
        String folder = settings.get(Setting.STORE);
        int mostEvents = settings.get(Setting.JOURNAL_EVENTS);
        this.server = pageSettings.bind();
        this.access = new Access(plant);
        camel.getCamelContextExtension().addContextPlugin(Users.class, access);
        this.journal = new Journal(folder, mostEvents);
        camel.getCamelContextExtension().addContextPlugin(EventSource.Witness.class, (port, event) -> {
            onsets.follow(port, event);
            journal.add(port, event);
        });
    }

    /** Once the routes run. */
    void open() {
        if (server != null) {
            LivePage live = new LivePage(new OfService(), journal, onsets);
            page = live;
            server.serve("/", live);
            server.serve(Api.PATH, new Api(camel, access, journal));
        }
    }

    Optional<String> url() {
        return Optional.ofNullable(server).map(WebServer::url);
    }

    Optional<String> warningOnUsers() {
        return server != null && server.isExposed() && !plant.current().users().isEmpty()
                ? Optional.of(
                        "warning: the users' tokens cross the network without TLS, where others can read them; set http.certFile and http.keyFile")
                : Optional.empty();
    }

    void announceStop() {
        isStopping = true;
        Optional.ofNullable(page).ifPresent(live -> pagesKnow = live.nextPoll());
    }

    @Override
    public void close() {
        pagesKnow.join();
        Optional.ofNullable(server).ifPresent(WebServer::close);
        Optional.ofNullable(page).ifPresent(LivePage::close);
        journal.close();
    }

    private final class OfService implements Shown {
        @Override
        public List<ControllerStatus> controllers() {
            return SingleDpComponent.controllers(camel);
        }

        @Override
        public List<Destination> destinations() {
            return Forwarders.of(camel).destinations();
        }

        @Override
        public State state() {
            if (isStopping || camel.isStopping() || camel.isStopped()) {
                return State.STOPPING;
            }
            return camel.hasService(CamelClusterService.class) != null
                            && controllers().isEmpty()
                    ? State.STANDBY
                    : State.RUNNING;
        }

        @Override
        public Map<String, String> unitsOf(ControllerStatus controller) {
            return Units.of(plant.endpointsOf(controller).stream()
                    .map(SingleDpEndpoint::getConfiguration)
                    .toList());
        }
    }
}
