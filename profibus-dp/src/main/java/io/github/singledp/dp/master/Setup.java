package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.gsd.Gsd;
import io.github.singledp.dp.gsd.GsdModule;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.SlaveParameters;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bytes that configure one station: from its GSD file, or else the best guess from what it has told us. */
final class Setup {
    private static final String CURE_WITHOUT_GSD = "set gsd= to the vendor's GSD file";

    private final StationSettings settings;
    /** What Get_Cfg has shown. It shows one module at a time, and the first is gone once another is configured. */
    private final Map<IoLengths, Bytes> shownConfigs = new HashMap<>();

    private int identNumber;

    Setup(StationSettings settings) {
        this.settings = settings;
    }

    boolean hasGsd() {
        return settings.gsd() != null;
    }

    /** Takes the station's ident number, and returns the fault if the GSD file is for another. */
    @Nullable
    Fault identify(Diagnosis diagnosis) {
        if (diagnosis.identNumber() != identNumber) {
            shownConfigs.clear();
        }
        identNumber = diagnosis.identNumber();
        Gsd gsd = settings.gsd();
        return gsd == null || gsd.identNumber() == identNumber
                ? null
                : Fault.wrongIdent(identNumber, gsd.identNumber());
    }

    void shown(Bytes config) {
        try {
            shownConfigs.putIfAbsent(IoLengths.of(config), config);
        } catch (IllegalArgumentException e) {
            Receiver.TRACE.debug("Station {} shows a malformed configuration: {}", settings.address(), config, e);
        }
    }

    Bytes config(IoLengths lengths) {
        GsdModule module = module(lengths);
        return module != null ? module.config() : shownConfigs.getOrDefault(lengths, lengths.identifiers());
    }

    SlaveParameters parameters(SlaveParameters.Claim claim, IoLengths lengths, Duration watchdog, int minTsdr) {
        return new SlaveParameters(claim, watchdog, minTsdr, identNumber, userData(lengths));
    }

    /** The most bit times that the station takes to reply, as far as known. */
    int maxTsdr(BaudRate baudRate) {
        Gsd gsd = settings.gsd();
        return gsd == null ? 0 : gsd.maxTsdr().getOrDefault(baudRate.bitsPerSecond(), 0);
    }

    long minIntervalNanos() {
        Gsd gsd = settings.gsd();
        return gsd == null ? 0 : gsd.minSlaveInterval().toNanos();
    }

    /** Why a station asks for its parameters again after Chk_Cfg. */
    Fault refusal(Diagnosis diagnosis, IoLengths lengths) {
        if (diagnosis.has(Diagnosis.Flag.PARAMETER_FAULT) || diagnosis.has(Diagnosis.Flag.NOT_SUPPORTED)) {
            return parametersRefused(lengths);
        }
        return diagnosis.has(Diagnosis.Flag.CONFIG_FAULT) ? configRefused(lengths) : Fault.notReady(diagnosis);
    }

    private Fault parametersRefused(IoLengths lengths) {
        Bytes userData = userData(lengths);
        return new Fault(
                Fault.Kind.PARAMETERS_REFUSED,
                "the station refused Set_Prm (Prm_Fault) with ident 0x%04X and %s; %s"
                        .formatted(
                                identNumber,
                                userData.isEmpty() ? "no user parameters" : "user parameters " + userData,
                                cure()));
    }

    private Fault configRefused(IoLengths lengths) {
        return new Fault(
                Fault.Kind.CONFIG_REFUSED,
                "the station refused Chk_Cfg (Cfg_Fault) with %s (%s); check model, zones and module, and %s"
                        .formatted(config(lengths), lengths, cure()));
    }

    private String cure() {
        return hasGsd() ? "check that the GSD file fits this firmware" : CURE_WITHOUT_GSD;
    }

    private Bytes userData(IoLengths lengths) {
        Gsd gsd = settings.gsd();
        GsdModule module = module(lengths);
        return gsd == null
                ? Bytes.EMPTY
                : gsd.userPrmData().concat(module == null ? Bytes.EMPTY : module.userPrmData());
    }

    private @Nullable GsdModule module(IoLengths lengths) {
        return settings.modules().stream()
                .filter(module -> module.lengths().equals(lengths))
                .findFirst()
                .orElse(null);
    }
}
