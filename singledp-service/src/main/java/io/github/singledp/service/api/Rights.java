// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import static java.util.Objects.requireNonNull;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.internal.command.Vocabulary;
import io.github.singledp.internal.model.Models;
import io.github.singledp.service.plant.User;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Puts what a user may do into the options of an endpoint, so that its producer holds to it. */
final class Rights {
    private Rights() {}

    /**
     * The user's {@code allow} takes the place of the controller's. Of the other restrictions, the strictest holds.
     *
     * @param ofController all endpoints that the service has for one controller
     */
    static SingleDpEndpoint endpointFor(User user, List<SingleDpEndpoint> ofController) {
        SingleDpEndpoint any = ofController.get(0);
        List<SingleDpConfiguration> all =
                ofController.stream().map(SingleDpEndpoint::getConfiguration).toList();
        SingleDpConfiguration options = any.getConfiguration().copy();
        Double least = all.stream()
                .map(SingleDpConfiguration::getMinSetpoint)
                .filter(Objects::nonNull)
                .max(Double::compare)
                .orElse(null);
        Double most = all.stream()
                .map(SingleDpConfiguration::getMaxSetpoint)
                .filter(Objects::nonNull)
                .min(Double::compare)
                .orElse(null);
        boolean leavesNoSetpoint = least != null && most != null && least > most;
        Vocabulary vocabulary = new Vocabulary(Models.named(requireNonNull(options.getModel())));
        List<String> words = user.allow();
        String allow =
                words == null ? null : words.stream().filter(vocabulary::knows).collect(Collectors.joining(","));
        options.setReadOnly(
                "".equals(allow) || leavesNoSetpoint || all.stream().anyMatch(SingleDpConfiguration::isReadOnly));
        options.setAllow("".equals(allow) ? null : allow);
        options.setMinSetpoint(leavesNoSetpoint ? null : least);
        options.setMaxSetpoint(most);
        options.setParameter(null);
        options.setZone(null);
        options.setThrowExceptionOnFailure(false);
        // Without labels of its own, it contradicts none that a reload brings.
        options.setName(null);
        options.setZoneNames(null);
        return ((SingleDpComponent) any.getComponent()).endpoint(any.getAddress(), options);
    }
}
