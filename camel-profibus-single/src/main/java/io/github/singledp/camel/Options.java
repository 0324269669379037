// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.SetpointRange;
import io.github.singledp.internal.command.Vocabulary;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.sharing.Labels;
import io.github.singledp.internal.sharing.Terms;
import io.github.singledp.internal.wiring.Network;
import io.github.singledp.internal.wiring.ProfinetPort;
import io.github.singledp.internal.wiring.Wiring;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One endpoint's options, checked against each other and turned into settings. It does no I/O. */
final class Options {
    private static final int MOST_DECIMALS = 3;

    final SingleDpConfiguration given;
    final ControllerSettings controller;
    private final String port;
    private final Labels labels;
    private final BusSettings bus;

    Options(int address, SingleDpConfiguration given) {
        this.given = given;
        this.port = required(given.getPort(), "port is missing; add port=/dev/ttyUSB0, or port=sim to try it out");

        this.bus = new BusSettings(
                new BaudRate(given.getBaudRate()),
                given.getMasterAddress(),
                given.getReplyTimeout(),
                given.getRetries(),
                given.getWatchdog(),
                given.getCycleTime(),
                Simulation.isNamedBy(port) ? Duration.ZERO : given.getListenTime(),
                given.getMinTsdr());
        this.controller = controller(address, given);
        this.labels = Labels.of(given.getName(), given.getZoneNames(), controller.zones());
        String unit = given.getTemperatureUnit();
        require(unit == null || unit.matches("°?[CFcf]"), "temperatureUnit=" + unit + " must be C or F");
        within("the station address", address, 0, BusSettings.HIGHEST_ADDRESS);
        if (Network.of(port) == Network.PROFINET) {
            checkProfinet();
        } else {
            checkProfibus(address);
        }
    }

    private void checkProfinet() {
        ProfinetPort.parse(port);
        require(
                !controller.holds(),
                "onStop=hold contradicts port=" + port + ", whose connection ends with the process");
        require(!given.isListenOnly(), "listenOnly=true contradicts port=" + port + "; only PROFIBUS can be overheard");
        require(
                given.getGsd() == null,
                "gsd=%s contradicts port=%s; name the gateway's file with gsdml".formatted(given.getGsd(), port));
    }

    private void checkProfibus(int address) {
        requireUnset("gsdml", given.getGsdml());
        requireUnset("ip", given.getIp());
        requireUnset("slot", given.getSlot());
        if (given.isListenOnly()) {
            require(
                    controller.layout().module().hasImage(),
                    "listenOnly=true contradicts module=parameter, which must ask for its values");
            require(
                    controller.scalesWithoutReading() != null,
                    "listenOnly=true cannot read the decimal places; add decimals=0 or decimals=1, as the display shows temperatures");
        } else {
            require(
                    address != bus.masterAddress(),
                    "the station address %s is also masterAddress=%s; choose another masterAddress"
                            .formatted(address, address));
        }
    }

    private void requireUnset(String option, @Nullable Object value) {
        require(value == null, "%s=%s contradicts port=%s; it is for profinet:// ports".formatted(option, value, port));
    }

    Wiring wiring() {
        return new Wiring(
                port,
                bus,
                given.isListenOnly(),
                given.isRs485(),
                given.getGsd(),
                given.getGsdml(),
                given.getGsdModule(),
                given.slots(),
                given.getIp(),
                controller);
    }

    Terms terms() {
        // One value can be spelt in several ways, or follow from other options.
        SingleDpConfiguration resolved = given.copy();

        resolved.setModel(controller.model().name());
        resolved.setZones(controller.zones());
        resolved.setModuleZones(controller.layout().moduleZones());
        resolved.setModule(controller.layout().module().toString());
        resolved.setOnStop(given.getOnStop().toLowerCase(Locale.ROOT));
        Map<String, String> onController = new LinkedHashMap<>(resolved.sharedIn(Shared.Scope.CONTROLLER));
        onController.put("address", Integer.toString(controller.address()));
        return new Terms(wiring(), labels, resolved.sharedIn(Shared.Scope.BUS), onController);
    }

    private static ControllerSettings controller(int address, SingleDpConfiguration given) {
        Model model = Models.named(required(given.getModel(), "model is missing; add one such as model=ssc"));
        int zones = zones(model, given.getZones());
        Integer decimals = given.getDecimals();
        if (decimals != null) {
            within("decimals", decimals, 0, MOST_DECIMALS);
            require(
                    model.fixedDecimals() == null || decimals.equals(model.fixedDecimals()),
                    "decimals=%s contradicts model=%s, whose images are always in tenths"
                            .formatted(decimals, model.name()));
        }
        Map<Measurement, Integer> scales = new EnumMap<>(Measurement.class);
        scales.put(Measurement.FLOW, within("flowDecimals", given.getFlowDecimals(), 0, MOST_DECIMALS));
        scales.put(Measurement.PRESSURE, within("pressureDecimals", given.getPressureDecimals(), 0, MOST_DECIMALS));
        if (given.getPowerDecimals() != null) {
            scales.put(Measurement.POWER, within("powerDecimals", given.getPowerDecimals(), 0, MOST_DECIMALS));
        }
        require(
                span("settleTime", given.getSettleTime()).compareTo(span("commandTimeout", given.getCommandTimeout()))
                        < 0,
                "settleTime=%sms contradicts commandTimeout=%sms, which must be longer"
                        .formatted(
                                given.getSettleTime().toMillis(),
                                given.getCommandTimeout().toMillis()));
        require(
                span("externalTemperatureTimeout", given.getExternalTemperatureTimeout())
                                .compareTo(given.getSettleTime())
                        > 0,
                "externalTemperatureTimeout=%sms contradicts settleTime=%sms, which must be shorter"
                        .formatted(
                                given.getExternalTemperatureTimeout().toMillis(),
                                given.getSettleTime().toMillis()));
        List<Integer> sizes = moduleSizes(model, zones, given);
        return new ControllerSettings(
                address,
                new Layout(model, module(model, given.getModule()), sizes.get(0)),
                sizes,
                zones,
                decimals,
                scales,
                new InitialState(
                        number("initialSetpoint", given.getInitialSetpoint()),
                        given.getInitialOn(),
                        given.getInitialSecondSetpoint()),
                given.getSettleTime(),
                given.getCommandTimeout(),
                given.getExternalTemperatureTimeout(),
                within("queueSize", given.getQueueSize(), 1, 100_000),
                new WearGuard.Budget(
                        within("eepromBurst", given.getEepromBurst(), 1, 10_000),
                        span("eepromInterval", given.getEepromInterval())),
                onStop(given));
    }

    private static ControllerSettings.OnStop onStop(SingleDpConfiguration given) {
        if (given.getOnStop().equalsIgnoreCase("release")) {
            return ControllerSettings.OnStop.RELEASE;
        }
        if (given.getOnStop().equalsIgnoreCase("asFound")) {
            return ControllerSettings.OnStop.AS_FOUND;
        }
        require(
                given.getOnStop().equalsIgnoreCase("hold"),
                "onStop=" + given.getOnStop() + " must be release, hold or asFound");
        Duration watchdog = given.getWatchdog();
        return watchdog == null || watchdog.isZero()
                ? ControllerSettings.OnStop.HOLD
                : ControllerSettings.OnStop.HOLD_UNTIL_WATCHDOG;
    }

    private static int zones(Model model, @Nullable Integer zones) {
        if (model.isMultizone()) {
            return within(
                    "zones",
                    required(zones, "model=" + model.name() + " needs zones, from 1 to " + model.mostZones()),
                    1,
                    model.mostZones());
        }
        require(
                zones == null || zones == 1,
                "zones=%s contradicts model=%s, which has one zone".formatted(zones, model.name()));
        return 1;
    }

    private static List<Integer> moduleSizes(Model model, int zones, SingleDpConfiguration given) {
        Integer stated = given.getModuleZones();
        List<Integer> fitting =
                model.moduleSizes().stream().filter(size -> size >= zones).toList();
        require(
                stated == null || fitting.contains(stated),
                "moduleZones=%s contradicts model=%s with zones=%s; use one of %s"
                        .formatted(stated, model.name(), zones, fitting));
        return stated != null ? List.of(stated) : given.getGsdModule() != null ? fitting.subList(0, 1) : fitting;
    }

    private static ModuleKind module(Model model, String name) {
        return model.modules().stream()
                .filter(module -> module.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "module=%s contradicts model=%s, which has %s".formatted(name, model.name(), model.modules())));
    }

    EmitPolicy emitPolicy() {
        String names = Objects.toString(given.getParameters(), "");
        List<Parameter> parameters;
        try {
            parameters = Arrays.stream(names.split("[,\\s]+"))
                    .filter(name -> !name.isEmpty())
                    .map(new Vocabulary(controller.model())::parameter)
                    .distinct()
                    .toList();
        } catch (Refusal refusal) {
            throw new IllegalArgumentException("parameters=" + names + ": " + refusal.getMessage(), refusal);
        }
        ModuleKind module = controller.layout().module();
        require(
                parameters.isEmpty() || (module.hasChannel() && !given.isListenOnly()),
                "parameters=%s contradicts %s, which cannot ask for parameters"
                        .formatted(names, given.isListenOnly() ? "listenOnly=true" : "module=" + module));
        BigDecimal deadband = requireNonNull(number("deadband", given.getDeadband()));
        require(deadband.signum() >= 0, "deadband=" + deadband + " must not be negative");
        require(
                deadband.signum() == 0 || !given.isEveryCycle(),
                "deadband=" + deadband + " contradicts everyCycle=true");
        require(!given.isEvents() || !given.isEveryCycle(), "events=true contradicts everyCycle=true");
        within("backlog", given.getBacklog(), 2, 1_000_000);
        return new EmitPolicy(
                span("interval", given.getInterval()),
                deadband,
                span("heartbeat", given.getHeartbeat()),
                given.isEveryCycle(),
                parameters);
    }

    /** What checks a producer's bodies. */
    Function<@Nullable Object, ParsedBody> commandChecker() {
        BigDecimal least = number("minSetpoint", given.getMinSetpoint());
        BigDecimal most = number("maxSetpoint", given.getMaxSetpoint());
        require(
                least == null || most == null || least.compareTo(most) <= 0,
                "minSetpoint=" + least + " contradicts maxSetpoint=" + most);
        CommandParser parser = new CommandParser(
                controller.model(),
                controller.zones(),
                new Permissions(given.isReadOnly() || given.isListenOnly(), new SetpointRange(least, most), allowed()));
        String parameter = given.getParameter();
        Integer zone = given.getZone();
        if (parameter == null) {
            require(
                    zone == null,
                    "zone=" + zone + " needs the option parameter; otherwise each command names its zone");
            return parser::parse;
        }
        if (parser.parseValue(0, parameter, zone) instanceof ParsedBody.Rejected rejected) {
            throw new IllegalArgumentException(
                    "parameter=" + parameter + ": " + rejected.results().get(0).message());
        }
        return body -> parser.parseValue(body, parameter, zone);
    }

    private @Nullable Set<String> allowed() {
        String names = given.getAllow();
        if (names == null) {
            return null;
        }
        Set<String> allowed = new LinkedHashSet<>();
        try {
            Arrays.stream(names.split("[,\\s]+"))
                    .filter(each -> !each.isEmpty())
                    .map(new Vocabulary(controller.model())::subject)
                    .forEach(allowed::add);
        } catch (Refusal refusal) {
            throw new IllegalArgumentException("allow=" + names + ": " + refusal.getMessage(), refusal);
        }
        require(!allowed.isEmpty(), "allow is empty; list what may be written, or use readOnly=true");
        return allowed;
    }

    private static @Nullable BigDecimal number(String name, @Nullable Double value) {
        require(value == null || Double.isFinite(value), name + "=" + value + " is no number");
        return value == null ? null : BigDecimal.valueOf(value);
    }

    private static Duration span(String name, Duration value) {
        require(!value.isNegative() && value.compareTo(Duration.ofDays(7)) <= 0, name + " must be from 0 to 7 days");
        return value;
    }

    private static int within(String name, int value, int least, int most) {
        require(
                value >= least && value <= most,
                "%s must be from %s to %s, not %s".formatted(name, least, most, value));
        return value;
    }

    private static <T> T required(@Nullable T value, String problem) {
        if (value == null || value.toString().isBlank()) {
            throw new IllegalArgumentException(problem);
        }
        return value;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
