// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.master.Survey;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.internal.tools.ModelCandidate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One station as {@code scan} reports it. What it did not tell is null. */
record ScanEntry(
        int address,
        @Nullable Integer identNumber,
        int baudRate,
        String state,
        @Nullable Integer master,
        List<String> diagnosis,
        @Nullable String config,
        @Nullable Integer inputBytes,
        @Nullable Integer outputBytes,
        List<String> models,
        List<String> uris,
        @JsonIgnore List<ModelCandidate> candidates,
        @JsonIgnore String harmlessOptions) {

    static ScanEntry of(Survey.Found found, String busOptions, int baudRate, boolean listenOnly) {
        Diagnosis diagnosis = found.diagnosis();
        IoLengths lengths = found.lengths();
        List<ModelCandidate> candidates = lengths == null ? List.of() : ModelCandidate.fitting(lengths);
        String start = "singledp:" + found.address() + "?" + busOptions;
        return new ScanEntry(
                found.address(),
                diagnosis == null ? null : diagnosis.identNumber(),
                baudRate,
                state(found),
                found.master(),
                diagnosis == null
                        ? List.of()
                        : diagnosis.flags().stream().map(Flag::toString).toList(),
                Objects.toString(found.config(), null),
                lengths == null ? null : lengths.inputBytes(),
                lengths == null ? null : lengths.outputBytes(),
                candidates.stream().map(ModelCandidate::model).toList(),
                candidates.stream()
                        .map(candidate -> start + options(candidate, listenOnly) + (listenOnly ? "" : harmless(found)))
                        .toList(),
                candidates,
                harmless(found));
    }

    private static String state(Survey.Found found) {
        Diagnosis diagnosis = found.diagnosis();
        if (diagnosis == null) {
            // Only an exchange that was overheard names a master without a diagnosis.
            return found.master() != null ? "in data exchange" : "unknown";
        }
        if (diagnosis.has(Flag.PARAMETER_FAULT) || diagnosis.has(Flag.CONFIG_FAULT)) {
            return "refused its last set-up";
        }
        if (diagnosis.has(Flag.PARAMETERS_REQUIRED)) {
            return "waiting for a master";
        }
        return diagnosis.isBusy() ? "not ready" : "in data exchange";
    }

    /** No process outputs are started, and those of a station that may be held are not ended. */
    private static String harmless(Survey.Found found) {
        Diagnosis diagnosis = found.diagnosis();
        return "&module=parameter" + (diagnosis != null && diagnosis.needsSetUp() ? "" : "&onStop=asFound");
    }

    /** The parameter module does not give away the number of zones, so the user fills it in. */
    private static String options(ModelCandidate candidate, boolean listenOnly) {
        return "&model=" + candidate.model()
                + (candidate.isMultizone() ? "&zones=" + (candidate.hasImage() ? candidate.moduleZones() : "N") : "")
                + (listenOnly ? "&listenOnly=true" : "")
                + (listenOnly && !candidate.hasFixedDecimals() ? "&decimals=N" : "");
    }
}
