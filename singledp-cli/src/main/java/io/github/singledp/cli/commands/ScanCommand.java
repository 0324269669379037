// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.cli.terminal.Table;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.dp.master.Survey;
import io.github.singledp.service.stop.Background;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Finds the stations on a bus without claiming any. Beside another master it only listens.")
public final class ScanCommand extends Subcommand {
    /** Those that adapters reach, the likeliest first. */
    private static final List<Integer> RATES = List.of(93_750, 187_500, 500_000, 1_500_000, 19_200, 9_600, 45_450);

    private static final int USUAL_MASTER_ADDRESS = 1;

    @Mixin
    private PortOptions.Required bus = new PortOptions.Required();

    @Option(names = "--try-baud-rates", description = "Goes on to other baud rates until something answers.")
    private boolean tryRates;

    @Option(names = "--master-address", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int masterAddress = USUAL_MASTER_ADDRESS;

    @Option(
            names = "--reply-timeout",
            paramLabel = "MS",
            description = "The wait at each address. Default: ${DEFAULT-VALUE}.")
    private int replyMillis = 30;

    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Option(names = "--routes", description = "Prints a route file for the stations, to edit and run.")
    private boolean routes;

    @Option(names = "--plant", description = "Prints a plant file for the stations, to edit and run.")
    private boolean plant;

    private final BusAccess access;

    public ScanCommand() {
        this(BusAccess.REAL);
    }

    ScanCommand(BusAccess access) {
        this.access = access;
    }

    @Override
    protected void run() throws IOException, StoppedException {
        ScanForm form = form();
        if (form != null && (json || (routes && plant))) {
            throw new Failure(form.flag + " prints YAML of its own; leave out " + (json ? "--json" : "--routes"));
        }
        if (bus.isProfinet()) {
            print(stop().await(Background.start("scan", () -> ProfinetScan.of(bus.port))));
        } else {
            scanProfibus();
        }
    }

    private @Nullable ScanForm form() {
        return plant ? ScanForm.PLANT : routes ? ScanForm.ROUTES : null;
    }

    private void print(ProfinetScan scan) throws IOException {
        ScanForm form = form();
        if (form != null) {
            if (scan.uris().isEmpty()) {
                throw new Failure("no device with a name answered, so there is no file; scan without " + form.flag);
            }
            out().print(ScanFile.profinetFile(form, scan.uris()));
            out().flush();
        } else if (json) {
            printJson(scan.devices());
        } else {
            scan.print(out());
        }
        if (scan.devices().isEmpty()) {
            err().println(ProfinetScan.NONE_FOUND);
        }
    }

    private void scanProfibus() throws IOException {
        Set<Integer> rates = new LinkedHashSet<>(List.of(bus.baudRate));
        rates.addAll(tryRates ? RATES : List.of());
        String problem = null;
        for (int rate : rates) {
            Survey survey;
            try {
                survey = survey(new BaudRate(rate));
            } catch (IOException e) {
                if (rate == bus.baudRate || stop().isRequested()) {
                    throw e;
                }
                err().println("Left out " + rate + " baud: " + e.getMessage());
                continue;
            }
            Fault obstacle = survey.obstacle();
            if (!survey.garbled().isEmpty()) {
                err().println("Garbled replies at " + rate + " baud from " + survey.garbled()
                        + ": check the baud rate and the termination, and that no address is used twice.");
            }
            if (!survey.stations().isEmpty()) {
                if (obstacle != null) {
                    err().println("Only listened, because " + obstacle.message());
                }
                String busOptions = busOptions(survey, rate);
                List<ScanEntry> entries = survey.stations().stream()
                        .map(found -> ScanEntry.of(found, busOptions, rate, obstacle != null))
                        .toList();
                ScanForm form = form();
                if (form != null) {
                    out().print(new ScanFile(form, busOptions, obstacle != null).file(entries));
                    out().flush();
                } else {
                    print(entries, obstacle != null);
                }
                return;
            }
            if (obstacle != null && obstacle.kind() == Fault.Kind.OTHER_MASTER) {
                throw new Failure("overheard no data exchange, and sent nothing: " + obstacle.message());
            }
            problem = obstacle != null ? obstacle.message() : problem;
        }
        if (problem != null) {
            throw new Failure(problem);
        }
        String cure = "Check power, cable and the protocol setting, swap A and B"
                + (tryRates ? "." : ", or add --try-baud-rates.");
        if (form() != null) {
            throw new Failure("no station answered, so there is no file. " + cure);
        }
        print(List.of(), false);
        err().println("No station answered. " + cure);
    }

    /** The same in every URI, as endpoints on one port must agree, and with a master address that no station has. */
    private String busOptions(Survey survey, int rate) {
        int master = IntStream.concat(
                        IntStream.of(masterAddress), IntStream.rangeClosed(0, BusSettings.HIGHEST_ADDRESS))
                .filter(address -> survey.stations().stream().noneMatch(found -> found.address() == address))
                .findFirst()
                .orElse(masterAddress);
        return bus.query(rate)
                + (master == USUAL_MASTER_ADDRESS || survey.obstacle() != null ? "" : "&masterAddress=" + master);
    }

    private Survey survey(BaudRate rate) throws IOException {
        BusSettings usual = BusSettings.of(rate);
        BusSettings settings = new BusSettings(
                rate,
                masterAddress,
                Duration.ofMillis(replyMillis),
                usual.retries(),
                null,
                usual.cycleTime(),
                usual.listenTime(),
                usual.minTsdr());
        Port port = new StoppablePort(bus.port, access.port().apply(bus.at(rate)), access.ticker(), stop());
        try (ProgressBar bar = new ProgressBar(err(), "Scanning at " + rate + " baud")) {
            return Survey.take(port, settings, access.ticker(), done -> bar.show(done, Survey.STEPS));
        }
    }

    private void print(List<ScanEntry> entries, boolean listenOnly) throws IOException {
        if (json) {
            printJson(entries);
        } else if (!entries.isEmpty()) {
            Table table =
                    new Table("ADDRESS", "IDENT", "STATE", "MASTER", "CONFIGURATION", "OUT", "IN", "MODELS THAT FIT");
            entries.forEach(entry -> table.add(
                    entry.address(),
                    entry.identNumber() == null ? null : "0x%04X".formatted(entry.identNumber()),
                    entry.state(),
                    entry.master(),
                    entry.config(),
                    entry.outputBytes(),
                    entry.inputBytes(),
                    entry.models().isEmpty() ? null : String.join(" ", entry.models())));
            out().println(table);
            out().println();
            out().println("Paste the URI whose model is on the controller's type plate:");
            entries.forEach(entry -> entry.uris().forEach(uri -> out().println("  " + uri)));
            if (!listenOnly) {
                out().println();
                out().println(
                                "These show no alarms. Run 'singledp check --yes' for a URI with the whole process image.");
            }
        }
    }
}
