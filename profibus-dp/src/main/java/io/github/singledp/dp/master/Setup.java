// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.gsd.Gsd;
import io.github.singledp.dp.gsd.GsdModule;
import io.github.singledp.dp.internal.BackgroundLog;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.SlaveParameters;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The bytes that configure one station: from its GSD file, or else one guess after the other. */
final class Setup {
    private static final String CURE_WITHOUT_GSD = "set gsd= to the vendor's GSD file";

    private static final int SILENT_GUESSES = 13;
    private static final Bytes DPV1_STATUS = Bytes.of(0, 0, 0);

    private final StationSettings settings;
    /** What Get_Cfg has shown or Chk_Cfg has taken. Get_Cfg shows one module at a time. */
    private final Map<IoLengths, Bytes> knownConfigs = new LinkedHashMap<>();
    /** The modules whose last Chk_Cfg was taken, so that a refusal is not down to the spelling. */
    private final Set<IoLengths> proven = new HashSet<>();

    private final Set<Bytes> refusedConfigs = new HashSet<>();
    private final Set<Bytes> refusedUserData = new HashSet<>();
    private Bytes guessedUserData = Bytes.EMPTY;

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
            knownConfigs.clear();
            proven.clear();
        }
        identNumber = diagnosis.identNumber();
        Gsd gsd = settings.gsd();
        return gsd == null || gsd.identNumber() == identNumber
                ? null
                : Fault.wrongIdent(identNumber, gsd.identNumber());
    }

    /** Takes the answer to Get_Cfg, and returns its lengths unless it is malformed. */
    @Nullable
    IoLengths shown(Bytes config) {
        try {
            IoLengths lengths = IoLengths.of(config);
            knownConfigs.putIfAbsent(lengths, config);
            return lengths;
        } catch (IllegalArgumentException e) {
            BackgroundLog.SHARED.execute(() -> Receiver.TRACE.debug(
                    "Station {} shows a malformed configuration: {}", settings.address(), config, e));
            return null;
        }
    }

    Bytes config(IoLengths lengths) {
        GsdModule module = module(lengths);
        return module != null ? module.config() : untried(lengths).findFirst().orElseThrow();
    }

    private Stream<Bytes> untried(IoLengths lengths) {
        return Spellings.of(lengths, knownConfigs).stream().filter(config -> !refusedConfigs.contains(config));
    }

    /** Whether the GSD file's only module is configured with no other before it. */
    boolean hasOneModule() {
        return settings.modules().size() == 1;
    }

    void accepted(IoLengths lengths) {
        knownConfigs.put(lengths, config(lengths));
        proven.add(lengths);
        startOver();
    }

    /** Moves on to the next guess after a refusal. False if there is none. */
    boolean guessAgain(Diagnosis diagnosis, IoLengths lengths) {
        if (hasGsd() || proven.remove(lengths)) {
            return false;
        }
        if (refusesParameters(diagnosis)) {
            refusedUserData.add(guessedUserData);
            guessedUserData = guessedUserData.isEmpty() ? DPV1_STATUS : Bytes.EMPTY;
            return !refusedUserData.contains(guessedUserData);
        }
        return diagnosis.has(Diagnosis.Flag.CONFIG_FAULT)
                && untried(lengths).count() > 1
                && refusedConfigs.add(config(lengths));
    }

    /** Whether users should hear of the refusals by now. Each guess takes a third of a second. */
    boolean hasGuessedLong() {
        return refusedConfigs.size() > SILENT_GUESSES;
    }

    /** Makes every guess worth a try again. */
    void startOver() {
        refusedConfigs.clear();
        refusedUserData.clear();
    }

    private static boolean refusesParameters(Diagnosis diagnosis) {
        return diagnosis.has(Diagnosis.Flag.PARAMETER_FAULT) || diagnosis.has(Diagnosis.Flag.NOT_SUPPORTED);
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
        if (refusesParameters(diagnosis)) {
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
                                !hasGsd()
                                        ? "no user parameters, or " + DPV1_STATUS
                                        : userData.isEmpty() ? "no user parameters" : "user parameters " + userData,
                                cure()));
    }

    private Fault configRefused(IoLengths lengths) {
        return new Fault(
                Fault.Kind.CONFIG_REFUSED,
                "the station refused Chk_Cfg (Cfg_Fault) with %s%s (%s); check model, zones and module, and %s"
                        .formatted(
                                hasGsd() ? config(lengths) : lengths.identifiers(),
                                hasGsd() ? "" : " and other usual spellings",
                                lengths,
                                cure()));
    }

    private String cure() {
        return hasGsd() ? "check that the GSD file fits this firmware" : CURE_WITHOUT_GSD;
    }

    private Bytes userData(IoLengths lengths) {
        Gsd gsd = settings.gsd();
        GsdModule module = module(lengths);
        return gsd == null
                ? guessedUserData
                : gsd.userPrmData().concat(module == null ? Bytes.EMPTY : module.userPrmData());
    }

    private @Nullable GsdModule module(IoLengths lengths) {
        return settings.modules().stream()
                .filter(module -> module.lengths().equals(lengths))
                .findFirst()
                .orElse(null);
    }
}
