// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.recipe;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.cli.session.ServiceClient;
import io.github.singledp.cli.session.ServiceSession;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The controllers of a service at one moment. */
public record Controllers(ServiceClient service, List<ProcessImage> images) {
    /** The name counts only where several have the address. */
    ProcessImage at(int address, @Nullable String name) {
        List<ProcessImage> there =
                images.stream().filter(image -> image.address() == address).toList();
        List<ProcessImage> found = there.size() == 1
                ? there
                : there.stream()
                        .filter(image -> name != null && name.equals(image.name()))
                        .toList();
        if (found.size() != 1) {
            throw new Failure(
                    there.isEmpty()
                            ? "the service runs no controller with the address " + address
                            : "several controllers have the address " + address + "; tell them apart by their names");
        }
        return found.get(0);
    }

    /** All, if neither list has any. */
    public List<ProcessImage> choose(List<Integer> addresses, List<String> names) throws StoppedException {
        if (images.isEmpty()) {
            throw new Failure("the service runs no controller; it may be the standby");
        }
        Set<ProcessImage> chosen = new LinkedHashSet<>();
        addresses.forEach(address -> chosen.add(at(address, null)));
        for (String name : names) {
            ProcessImage named = service.image(name);
            chosen.add(at(named.address(), named.name()));
        }
        return chosen.isEmpty() ? images : List.copyOf(chosen);
    }

    ServiceSession sessionFor(ProcessImage image) {
        String address = Integer.toString(image.address());
        boolean isAmbiguous = images.stream()
                        .filter(each -> each.address() == image.address() || address.equals(each.name()))
                        .count()
                > 1;
        return new ServiceSession(service, isAmbiguous ? requireNonNullElse(image.name(), address) : address);
    }

    static void requireOnline(ProcessImage image) {
        if (image.quality() != Quality.GOOD) {
            throw new Failure("it is offline: " + image.reason());
        }
    }
}
