// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerStatus;
import io.github.singledp.Reason;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.block.Users;
import io.github.singledp.internal.sharing.Claimant;
import io.github.singledp.service.plant.Plan;
import io.github.singledp.service.plant.RunningPlant;
import io.github.singledp.service.plant.User;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The users' way to the controllers, for the API and for OPC UA. */
public final class Access implements Users {
    private final RunningPlant plant;
    private final Tokens tokens = new Tokens();
    private final Sender sender = new Sender();

    public Access(RunningPlant plant) {
        this.plant = plant;
        plant.beforeRelease(sender::stopAllFor);
    }

    List<User> users() {
        return plant.current().users();
    }

    Tokens.Verdict check(@Nullable String authorization, List<User> among, InetAddress from) {
        return tokens.check(authorization, among, from, System.nanoTime());
    }

    /** Empty while the controller is being removed. */
    Optional<SingleDpEndpoint> endpointFor(User user, ControllerStatus controller) {
        return Optional.of(plant.endpointsOf(controller))
                .filter(all -> !all.isEmpty())
                .map(all -> Rights.endpointFor(user, all));
    }

    CompletableFuture<Object> send(SingleDpEndpoint endpoint, User user, Object body) {
        return sender.send(endpoint, user, body);
    }

    @Override
    public Optional<Login> logIn(String name, String token, InetAddress from) {
        List<User> named =
                users().stream().filter(user -> user.name().equals(name)).toList();
        return check("Bearer " + token, named, from) instanceof Tokens.Known known
                ? Optional.of(new OfUser(known.user()))
                : Optional.empty();
    }

    private final class OfUser implements Login {
        private final User atLogin;

        /** A client's every read asks for its rights, which change only with the plan. */
        private final Map<List<?>, Boolean> answers = new HashMap<>();

        private Plan answeredFor = Plan.NONE;

        OfUser(User atLogin) {
            this.atLogin = atLogin;
        }

        /** A reload that takes the user away, or changes the token, ends all rights of this login. */
        private Optional<User> now() {
            return users().stream()
                    .filter(user ->
                            user.name().equals(atLogin.name()) && user.token().equals(atLogin.token()))
                    .findFirst();
        }

        private Optional<SingleDpEndpoint> endpointAt(SingleDpEndpoint controller) {
            return now().flatMap(user -> controller.status().flatMap(status -> endpointFor(user, status)));
        }

        @Override
        @SuppressWarnings("ReferenceEquality") // Each reload makes a new one.
        public synchronized boolean mayWrite(SingleDpEndpoint controller, Map<String, @Nullable Object> command) {
            Plan plan = plant.current();
            if (plan != answeredFor) {
                answers.clear();
                answeredFor = plan;
            }
            return Boolean.TRUE.equals(answers.computeIfAbsent(
                    Arrays.asList(controller, command.get("write")),
                    key -> endpointAt(controller)
                            .map(endpoint -> ((Claimant) endpoint.createProducer())
                                    .refusals(command).stream()
                                            .allMatch(refused -> refused.reason() == Reason.OUT_OF_RANGE))
                            .orElse(null)));
        }

        @Override
        public CompletableFuture<CommandResult> send(
                SingleDpEndpoint controller, Map<String, @Nullable Object> command) {
            return endpointAt(controller)
                    .map(endpoint ->
                            Access.this.send(endpoint, atLogin, command).thenApply(CommandResult.class::cast))
                    .orElseGet(() -> CompletableFuture.completedFuture(Api.failure(
                            now().isEmpty() ? Reason.READ_ONLY : Reason.OFFLINE,
                            "the user or the controller has been removed")));
        }
    }
}
