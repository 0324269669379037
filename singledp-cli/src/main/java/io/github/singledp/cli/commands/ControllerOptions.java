// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.cli.session.BusSession;
import io.github.singledp.internal.tools.ParameterCatalog;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.support.Failure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that name a controller. */
final class ControllerOptions implements Reach {
    @Mixin
    private PortOptions.Omissible bus = new PortOptions.Omissible();

    @Option(names = "--address", paramLabel = "N", description = "The station address. Required, except on PROFINET.")
    private @Nullable Integer address;

    @Option(names = "--model", paramLabel = "M", description = "ssc, sbc, sbc-t, r2400, r2500 or r4000.")
    private String model = "";

    @Option(names = "--zones", paramLabel = "N", description = "Elotech: the zones in use.")
    private @Nullable Integer zones;

    @Option(
            names = "--module",
            paramLabel = "NAME",
            description = "Default: parameter where that will do, as it has no process outputs.")
    private @Nullable String module;

    @Option(names = "--gsd", paramLabel = "FILE", description = "The vendor's GSD file.")
    private @Nullable Path gsd;

    @Option(names = "--gsdml", paramLabel = "FILE", description = "PROFINET: the gateway's GSDML file.")
    private @Nullable Path gsdml;

    @Option(names = "--ip", paramLabel = "ADDRESS", description = "PROFINET: an address for a gateway that has none.")
    private @Nullable String ip;

    @Option(
            names = "--slot",
            paramLabel = "N[,N...]",
            description = "PROFINET: the slot of each module, where several fit.")
    private @Nullable String slot;

    @Option(
            names = "--wait",
            paramLabel = "SECONDS",
            description = "How long a command waits for a station that does not answer yet. Default: ${DEFAULT-VALUE}.")
    private int waitSeconds = 10;

    @Option(
            names = {"-o", "--option"},
            paramLabel = "NAME=VALUE",
            description = "Any other endpoint option, such as masterAddress=0.")
    private Map<String, String> more = new LinkedHashMap<>();

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    /** Throws unless they name a controller on a bus. */
    ControllerOptions complete() {
        require(!bus.port.isEmpty(), "--port=P");
        require(!model.isEmpty(), "--model=M");
        return this;
    }

    private void require(boolean isGiven, String option) {
        if (!isGiven) {
            throw new ParameterException(
                    requireNonNull(command).commandLine(), "Missing required option: '" + option + "'");
        }
    }

    /** On PROFINET it only labels the controller. */
    @Override
    public int address() {
        require(address != null || bus.isProfinet(), "--address=N");
        return requireNonNullElse(address, 1);
    }

    @Override
    public ParameterCatalog model() {
        return new ParameterCatalog(model);
    }

    /** As stated with --zones or -o. The component refuses what is no number. */
    @Override
    public @Nullable Integer zones() {
        String option = more.getOrDefault("zones", "");
        return option.matches("[1-9]\\d?") ? Integer.valueOf(option) : zones;
    }

    @Override
    public boolean usesParameterModule(ModuleChoice usualModule) {
        return module(usualModule).equalsIgnoreCase(ModuleChoice.PARAMETER.toString());
    }

    private String module(ModuleChoice usualModule) {
        // Ending a connection with process outputs may switch a unit behind a PROFINET gateway off.
        ModuleChoice chosen = bus.isProfinet()
                ? ModuleChoice.PARAMETER
                : Boolean.parseBoolean(more.get("listenOnly")) ? ModuleChoice.COMBINED : usualModule;
        return more.getOrDefault("module", requireNonNullElse(module, chosen.toString()));
    }

    Duration patience() {
        return Duration.ofSeconds(waitSeconds);
    }

    /** The endpoint options as far as the user has stated them. */
    Map<String, Object> given() {
        Map<String, Object> options = new LinkedHashMap<>();
        options.put("port", bus.port);
        options.put("baudRate", bus.baudRate);
        options.put("rs485", bus.rs485);
        options.put("model", model);
        putIfGiven(options, "zones", zones);
        putIfGiven(options, "module", module);
        putIfGiven(options, "gsd", gsd);
        putIfGiven(options, "gsdml", gsdml);
        putIfGiven(options, "ip", ip);
        putIfGiven(options, "slot", slot);
        options.putAll(more);
        return options;
    }

    @Override
    public BusSession connect(ModuleChoice usualModule, @Nullable Integer leastZones, StopRequest stop) {
        Map<String, Object> options = given();
        options.put("module", module(usualModule));
        if (!options.containsKey("zones") && model().isMultizone()) {
            if (leastZones == null) {
                throw new Failure("the " + model().name() + " needs --zones, from 1 to " + model().mostZones());
            }
            options.put("zones", leastZones);
        }
        options.putIfAbsent("onStop", "asFound");
        options.put("throwExceptionOnFailure", false);
        return new BusSession(address(), options, patience(), stop);
    }

    /** A session that ends a hold. */
    BusSession connectToRelease(StopRequest stop) {
        if (module != null
                || more.containsKey("module")
                || more.containsKey("listenOnly")
                || !"release".equalsIgnoreCase(more.getOrDefault("onStop", "release"))) {
            throw new Failure(
                    "release must send, and chooses its module itself; leave out --module, onStop and listenOnly");
        }
        more.put("onStop", "release");
        return connect(ModuleChoice.PARAMETER, 1, stop);
    }

    private static void putIfGiven(Map<String, Object> options, String name, @Nullable Object value) {
        if (value != null) {
            options.put(name, value.toString());
        }
    }
}
