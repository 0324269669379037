package io.github.singledp.camel;

import io.github.singledp.internal.control.context.ControllerSettings;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The options on which endpoints must agree when they share something. */
final class SharedOptions {
    /** For PROFIBUS. On a PROFINET interface, each gateway has a timing of its own. */
    private static final SharedOptions ON_BUS = new SharedOptions("the same port")
            .on("baudRate", SingleDpConfiguration::getBaudRate)
            .on("masterAddress", SingleDpConfiguration::getMasterAddress)
            .on("replyTimeout", SingleDpConfiguration::getReplyTimeout)
            .on("retries", SingleDpConfiguration::getRetries)
            .on("watchdog", SingleDpConfiguration::getWatchdog)
            .on("cycleTime", SingleDpConfiguration::getCycleTime)
            .on("listenOnly", SingleDpConfiguration::isListenOnly)
            .on("listenTime", SingleDpConfiguration::getListenTime)
            .on("minTsdr", SingleDpConfiguration::getMinTsdr)
            .on("rs485", SingleDpConfiguration::isRs485);

    private static final SharedOptions ON_CONTROLLER = new SharedOptions("the same controller")
            .on("slot", SingleDpConfiguration::getSlot)
            .onResolved("address", ControllerSettings::address)
            .onResolved("model", settings -> settings.model().name())
            .onResolved("zones", ControllerSettings::zones)
            .onResolved("moduleZones", settings -> settings.layout().moduleZones())
            .onResolved("module", settings -> settings.layout().module())
            .onResolved("onStop", settings -> settings.holds() ? "hold" : "release")
            .on("gsd", SingleDpConfiguration::getGsd)
            .on("gsdModule", SingleDpConfiguration::getGsdModule)
            .on("gsdml", SingleDpConfiguration::getGsdml)
            .on("ip", SingleDpConfiguration::getIp)
            .on("cycleTime", SingleDpConfiguration::getCycleTime)
            .on("watchdog", SingleDpConfiguration::getWatchdog)
            .on("decimals", SingleDpConfiguration::getDecimals)
            .on("flowDecimals", SingleDpConfiguration::getFlowDecimals)
            .on("pressureDecimals", SingleDpConfiguration::getPressureDecimals)
            .on("powerDecimals", SingleDpConfiguration::getPowerDecimals)
            .on("initialSetpoint", SingleDpConfiguration::getInitialSetpoint)
            .on("initialOn", SingleDpConfiguration::getInitialOn)
            .on("initialSecondSetpoint", SingleDpConfiguration::getInitialSecondSetpoint)
            .on("settleTime", SingleDpConfiguration::getSettleTime)
            .on("commandTimeout", SingleDpConfiguration::getCommandTimeout)
            .on("externalTemperatureTimeout", SingleDpConfiguration::getExternalTemperatureTimeout)
            .on("queueSize", SingleDpConfiguration::getQueueSize)
            .on("eepromBurst", SingleDpConfiguration::getEepromBurst)
            .on("eepromInterval", SingleDpConfiguration::getEepromInterval);

    /** For the endpoints of a controller that state a name. */
    private static final SharedOptions ON_NAME =
            new SharedOptions("the same controller").on("name", SingleDpConfiguration::getName);

    private final String shared;
    private final Map<String, Function<Options, String>> options = new LinkedHashMap<>();

    private SharedOptions(String shared) {
        this.shared = shared;
    }

    private SharedOptions on(String name, Function<SingleDpConfiguration, @Nullable Object> value) {
        options.put(name, endpoint -> text(value.apply(endpoint.given)));
        return this;
    }

    /** For an option that can be spelt in several ways. */
    private SharedOptions onResolved(String name, Function<ControllerSettings, Object> value) {
        options.put(name, endpoint -> text(value.apply(endpoint.controller)));
        return this;
    }

    private static String text(@Nullable Object value) {
        return value instanceof Duration duration ? duration.toMillis() + "ms" : Objects.toString(value, "(not set)");
    }

    /** Throws if the two endpoints share a bus or a controller, and disagree on it. */
    static void requireAgreement(Options joining, Options present) {
        if (joining.network == Network.PROFIBUS && joining.isOnBusOf(present)) {
            ON_BUS.require(joining, present);
        }
        if (joining.isForControllerOf(present)) {
            ON_CONTROLLER.require(joining, present);
            if (joining.name != null && present.name != null) {
                ON_NAME.require(joining, present);
            }
        }
    }

    /** Whether an endpoint can use a bus that another has opened. */
    static boolean agreeOnBus(Options joining, Options opener) {
        return joining.network != Network.PROFIBUS
                || ON_BUS.options.values().stream()
                        .allMatch(value -> value.apply(joining).equals(value.apply(opener)));
    }

    private void require(Options joining, Options present) {
        options.forEach((name, value) -> {
            if (!value.apply(joining).equals(value.apply(present))) {
                throw new IllegalArgumentException(
                        "%s=%s on singledp:%s contradicts %s=%s on singledp:%s, and both use %s; make them equal"
                                .formatted(
                                        name,
                                        value.apply(joining),
                                        joining.controller.address(),
                                        name,
                                        value.apply(present),
                                        present.controller.address(),
                                        shared));
            }
        });
    }
}
