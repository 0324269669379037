// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.recipe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.Command;
import io.github.singledp.ProcessImage;
import io.github.singledp.cli.backup.Backup;
import io.github.singledp.cli.backup.Comparison;
import io.github.singledp.cli.session.ServiceSession;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.tools.ParameterCatalog;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One part of a recipe beside its controller. Making it changes nothing.
 *
 * @param session null if the controller was not found
 * @param differences what is to be written, in that order
 * @param showsMode whether its images tell remote from local mode
 */
public record Review(
        Recipe.Part part,
        @Nullable ServiceSession session,
        List<Comparison> differences,
        List<String> faults,
        boolean showsMode) {
    /** The values that are {@code unstored} are written even if the controller has them. */
    public static List<Review> of(Recipe recipe, Controllers all, Set<String> unstored, ProgressBar bar)
            throws StoppedException {
        Runnable progress = bar.counter(
                recipe.parts().stream().mapToInt(part -> part.values().size()).sum());
        List<Review> reviews = SideBySide.map(recipe.parts(), part -> of(part, all, unstored, progress));
        Set<ServiceSession> seen = new HashSet<>();
        reviews.stream()
                .filter(review -> review.session != null && !seen.add(review.session))
                .forEach(review -> review.faults.add("it is in the file twice; remove one"));
        return reviews;
    }

    private static Review of(Recipe.Part part, Controllers all, Set<String> unstored, Runnable progress)
            throws StoppedException {
        Review review = new Review(part, null, new ArrayList<>(), new ArrayList<>(), true);
        part.values().keySet().stream()
                .filter(target -> target.parameter().role() != Parameter.Role.MOULD)
                .forEach(target -> review.faults.add(Backup.label(target)
                        + " does not belong to a mould; remove it, and use write or restore for it"));
        try {
            ProcessImage image = all.at(part.address(), part.name());
            if (!image.model().equals(part.model().name())) {
                throw new Failure("the controller at this address is of the model " + image.model());
            }
            Controllers.requireOnline(image);
            ServiceSession session = all.sessionFor(image);
            review.compare(session, image, unstored, progress);
            return new Review(
                    part,
                    session,
                    review.differences,
                    review.faults,
                    image.zone(1).remote() != null);
        } catch (Failure e) {
            review.faults.add(String.valueOf(e.getMessage()));
            return review;
        }
    }

    /** As the file of unfinished values and the report have it. */
    public String label(ZoneParameter target) {
        return part + ": " + Backup.label(target);
    }

    static Command write(ZoneParameter target, BigDecimal value) {
        return Command.write(target.parameter().name(), value).inZone(target.zone());
    }

    private void compare(ServiceSession through, ProcessImage image, Set<String> unstored, Runnable progress)
            throws StoppedException {
        int zones = image.zones().size();
        part.values().keySet().stream()
                .map(ZoneParameter::zone)
                .distinct()
                .sorted()
                .forEach(zone -> {
                    if (zone > zones) {
                        faults.add("it has no zone " + zone + "; remove that from the file");
                    } else if (Boolean.FALSE.equals(image.zone(zone).remote())
                            && faults.stream().noneMatch(fault -> fault.contains("local mode"))) {
                        faults.add("it is in local mode; switch it to remote");
                    }
                });
        if (!hasTheUnits(through)) {
            return;
        }
        List<ZoneParameter> targets = part.values().keySet().stream()
                .filter(target -> target.zone() <= zones && target.parameter().role() == Parameter.Role.MOULD)
                .toList();
        for (Comparison each : new Backup(part.model(), part.values())
                .compare(targets, Backup.read(through, targets, progress))
                .values()) {
            if (each.current() == null) {
                faults.add("it lacks " + Backup.label(each.target()) + "; remove that from the file");
            } else if (each.differs() || unstored.contains(label(each.target()))) {
                differences.add(each);
            }
        }
        checkValues(through);
    }

    private boolean hasTheUnits(Session through) throws StoppedException {
        Map<ZoneParameter, BigDecimal> current =
                Backup.read(through, List.copyOf(part.units().keySet()));
        List<String> others = part.units().entrySet().stream()
                .map(unit -> new Comparison(unit.getKey(), current.get(unit.getKey()), unit.getValue()))
                .filter(Comparison::differs)
                .map(unit ->
                        "its setting %s is %s, but was %s for the recipe, so the numbers may mean something else; set it back, or save the recipe anew"
                                .formatted(
                                        unit.target().parameter().name(),
                                        requireNonNullElse(unit.current(), "missing"),
                                        unit.wanted()))
                .toList();
        faults.addAll(others);
        return others.isEmpty();
    }

    private void checkValues(ServiceSession through) throws StoppedException {
        List<ZoneParameter> bounds = differences.stream()
                .filter(Review::isSetpoint)
                .flatMap(each -> Stream.of(Parameter.LOWEST_SETPOINT, Parameter.HIGHEST_SETPOINT)
                        .map(name -> beside(each, name)))
                .distinct()
                .toList();
        Map<ZoneParameter, BigDecimal> limits = Backup.read(through, bounds);
        for (Comparison each : differences) {
            String label = Backup.label(each.target());
            BigDecimal wanted = each.wanted();
            BigDecimal least = limits.getOrDefault(beside(each, Parameter.LOWEST_SETPOINT), wanted);
            BigDecimal most = limits.getOrDefault(beside(each, Parameter.HIGHEST_SETPOINT), wanted);
            if (isSetpoint(each) && (wanted.compareTo(least) < 0 || wanted.compareTo(most) > 0)) {
                faults.add(
                        "%s is %s, outside the controller's limits of %s to %s".formatted(label, wanted, least, most));
            } else {
                ParameterCatalog.misfit(
                                label, wanted, requireNonNull(each.current()).scale())
                        .ifPresent(faults::add);
            }
        }
        List<Command> writes = differences.stream()
                .map(each -> write(each.target(), each.wanted()).persisted())
                .toList();
        through.service()
                .refusals(through.id(), writes)
                .forEach(refused ->
                        faults.add(refused.parameter() + " of zone " + refused.zone() + ": " + refused.message()));
    }

    static boolean isSetpoint(Comparison comparison) {
        return comparison.target().parameter().kind() == Parameter.Kind.SETPOINT;
    }

    private ZoneParameter beside(Comparison comparison, String name) {
        return new ZoneParameter(comparison.target().zone(), part.model().get(name));
    }
}
