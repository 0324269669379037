// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import static java.util.Objects.requireNonNull;

import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.sparkplug.Node;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.Vocabulary;
import io.github.singledp.internal.sharing.Claimant;
import io.github.singledp.internal.sharing.Labels;
import io.github.singledp.internal.sharing.Terms;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.Place;
import io.github.singledp.service.files.PlantFile.ControllerEntry;
import io.github.singledp.service.files.Stated;
import io.github.singledp.service.support.Failure;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/**
 * Turns the entries of a plant file into endpoints. The component does the checking, and stops at the first fault. So the
 * option that it names is set aside, and it is asked again.
 */
final class ControllerCheck {
    private static final Pattern WORD = Pattern.compile("\\w+");

    /** In a message that quotes options, other words are only words, such as "the same port". */
    private static final Pattern OPTION = Pattern.compile("^\\w+|\\w+(?==)");

    /** What the component says when it lacks an option, and a value with which the check can go on. */
    private record StandIn(String option, String complaint, String value) {}

    private static final List<StandIn> STAND_INS = List.of(
            new StandIn("port", "port is missing", "sim"),
            new StandIn("zones", "needs zones", "16"),
            new StandIn("decimals", "add decimals", "1"));

    private final CamelContext camel;
    private final Settings settings;
    private final Neighbours neighbours;
    private final Faults faults;
    private final Map<String, Stated> statedDefaults;
    private final Map<String, String> usualDefaults;

    ControllerCheck(
            CamelContext camel, Settings settings, Map<String, Stated> defaults, Neighbours neighbours, Faults faults) {
        this.camel = camel;
        this.settings = settings;
        this.neighbours = neighbours;
        this.faults = faults;
        this.statedDefaults = defaults;
        this.usualDefaults = wellFormed(defaults);
    }

    Optional<PlannedController> plan(ControllerEntry entry) {
        return new Trial(entry).run();
    }

    private Map<String, String> wellFormed(Map<String, Stated> options) {
        SingleDpEndpoint trial = Endpoints.scratch(camel).endpoint(0, new SingleDpConfiguration());
        Map<String, String> values = new LinkedHashMap<>();
        options.forEach((option, stated) -> faults.attempt(stated.place(), () -> {
                    String value = resolved(option, stated);
                    requireForm(trial, option, value);
                    return value;
                })
                .ifPresent(value -> values.put(option, value)));
        return values;
    }

    private String resolved(String option, Stated stated) {
        List<String> items = stated.items();
        return option.equals("zoneNames") && items != null
                ? Labels.optionFor(items.stream().map(settings::text).toList())
                : settings.text(stated.text());
    }

    private static void requireForm(SingleDpEndpoint trial, String option, String value) {
        if (option.equals(Endpoints.ADDRESS)) {
            if (!value.matches("\\d{1,3}")) {
                throw new IllegalArgumentException("address=" + value + " must be a whole number from 0 to 125");
            }
            return;
        }
        try {
            Endpoints.set(trial, option, value);
        } catch (RuntimeCamelException e) {
            throw new IllegalArgumentException(option + "=" + value + " is refused: " + Failure.oneLine(e), e);
        }
    }

    private final class Trial {
        private final ControllerEntry entry;
        private final Map<String, Stated> stated = new HashMap<>(statedDefaults);
        private final Map<String, String> defaults = new HashMap<>(usualDefaults);
        private final Map<String, String> own;
        private final Set<String> setAside = new HashSet<>();

        Trial(ControllerEntry entry) {
            this.entry = entry;
            own = wellFormed(entry.options());
            stated.putAll(entry.options());
            for (String option : stated.keySet()) {
                if (!(entry.options().containsKey(option) ? own : defaults).containsKey(option)) {
                    setAside(option);
                }
            }
            if ("all".equals(valueOf("allow"))) {
                own.remove("allow");
                defaults.remove("allow");
            }
        }

        private @Nullable String valueOf(String option) {
            return own.getOrDefault(option, defaults.get(option));
        }

        private void setAside(String option) {
            setAside.add(option);
            own.remove(option);
            defaults.remove(option);
        }

        private Place placeOf(String message) {
            return blamedIn(message).map(stated::get).map(Stated::place).orElse(entry.place());
        }

        private Optional<String> blamedIn(String message) {
            return (message.contains("=") ? OPTION : WORD)
                    .matcher(message)
                    .results()
                    .map(MatchResult::group)
                    .filter(word -> valueOf(word) != null)
                    .findFirst();
        }

        Optional<PlannedController> run() {
            String address = Optional.ofNullable(valueOf(Endpoints.ADDRESS)).orElse("125");
            if (!stated.containsKey(Endpoints.ADDRESS)) {
                refuse(
                        entry.place(),
                        "address is missing; add the one that is set on the controller, such as address: 5");
                setAside.add(Endpoints.ADDRESS);
            }
            own.remove(Endpoints.ADDRESS);
            defaults.remove(Endpoints.ADDRESS);
            while (true) {
                try {
                    SingleDpEndpoint endpoint = Endpoints.create(camel, address, defaults, own);
                    Claimant claimant = Endpoints.claimantOf(endpoint);
                    if (namesAreKnown(new Vocabulary(
                            claimant.terms().wiring().controller().model()))) {
                        if (endpoint.getConfiguration().isEvents()) {
                            throw new IllegalArgumentException(
                                    "events=true is for routes of your own; remove it, as a plant file sends events anyway");
                        }
                        endpoint.createConsumer(exchange -> {});
                        endpoint.createProducer();
                        claimant.rehearse();
                        return admit(endpoint, claimant.terms());
                    }
                } catch (Exception e) {
                    String message = Failure.oneLine(e);
                    if (message.startsWith("the station address") && setAside.add(Endpoints.ADDRESS)) {
                        faults.add(requireNonNull(stated.get(Endpoints.ADDRESS)).place(), message);
                        address = "125";
                    } else if (!goesOnAfter(message)) {
                        return Optional.empty();
                    }
                }
            }
        }

        /** What is missing may be there in a shape that has been refused already. */
        private void refuse(Place place, String message) {
            if (entry.isWhole()) {
                faults.add(place, message);
            }
        }

        private boolean namesAreKnown(Vocabulary vocabulary) {
            return areKnown("allow", vocabulary::subject) && areKnown("parameters", vocabulary::parameter);
        }

        private boolean areKnown(String option, Consumer<String> lookUp) {
            String value = valueOf(option);
            if (value == null) {
                return true;
            }
            Place place = requireNonNull(stated.get(option)).place();
            for (String word : new Stated(place, value).words()) {
                try {
                    lookUp.accept(word);
                } catch (Refusal refusal) {
                    faults.add(place, option + ": " + refusal.getMessage());
                    setAside(option);
                }
            }
            return valueOf(option) != null;
        }

        private boolean goesOnAfter(String message) {
            StandIn standIn = STAND_INS.stream()
                    .filter(each -> message.contains(each.complaint) && !each.value.equals(own.get(each.option)))
                    .findFirst()
                    .orElse(null);
            if (standIn != null) {
                if (setAside.add(standIn.option)) {
                    refuse(entry.place(), message);
                }
                own.put(standIn.option, standIn.value);
                return true;
            }
            if (message.startsWith("model is missing")) {
                if (!setAside.contains("model")) {
                    refuse(entry.place(), message);
                }
                return false;
            }
            Optional<String> blamed = blamedIn(message).filter(option -> !setAside.contains(option));
            if (blamed.isPresent() || setAside.isEmpty()) {
                faults.add(placeOf(message), message);
            }
            blamed.ifPresent(this::setAside);
            return blamed.isPresent();
        }

        private Optional<PlannedController> admit(SingleDpEndpoint endpoint, Terms terms) {
            if (setAside.contains("port")
                    || setAside.contains(Endpoints.ADDRESS)
                    || !neighbours.listOnce(entry.place(), terms, faults)) {
                return Optional.empty();
            }
            if (setAside.stream()
                    .noneMatch(option -> terms.onBus().containsKey(option)
                            || terms.onController().containsKey(option))) {
                neighbours.agree(this::placeOf, terms, faults);
            }
            Stated device = entry.device();
            Optional<String> deviceId = device == null
                    ? Optional.of(Integer.toString(endpoint.getAddress()))
                    : faults.attempt(device.place(), () -> Node.requireId("device", settings.text(device.text())));
            deviceId.ifPresent(id -> entry.to()
                    .forEach(template ->
                            neighbours.takeTopics(entry.place(), template, endpoint.getAddress(), id, faults)));
            return Optional.of(new PlannedController(
                            entry.place(),
                            endpoint,
                            terms,
                            entry.to(),
                            entry.commandsFrom(),
                            device == null ? null : device.text()))
                    .filter(planned -> setAside.isEmpty());
        }
    }
}
