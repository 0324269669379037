// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.backup;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.singledp.Command;
import io.github.singledp.Reason;
import io.github.singledp.cli.session.Batches;
import io.github.singledp.cli.session.Session;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.tools.ParameterCatalog;
import io.github.singledp.service.stop.StoppedException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A controller's parameters, and their file format. Every version ever written must stay readable. */
public record Backup(ParameterCatalog model, Map<ZoneParameter, BigDecimal> values) {
    private static final String KIND = "backup";

    /** Reads those targets that the controller has, and tells of each as it is done. Any other failure ends the command. */
    public static Map<ZoneParameter, BigDecimal> read(Session session, List<ZoneParameter> targets, Runnable progress)
            throws StoppedException {
        List<Command> reads = targets.stream()
                .map(target -> Command.read(target.parameter().name()).inZone(target.zone()))
                .toList();
        Map<ZoneParameter, BigDecimal> values = new LinkedHashMap<>();
        Batches.read(session, reads, (index, result) -> {
            ZoneParameter target = targets.get(index);
            boolean lacking = result.reason() == Reason.UNKNOWN_PARAMETER
                    || (result.reason() == Reason.NOT_POSSIBLE
                            && !target.parameter().writable())
                    || (result.reason() == Reason.INVALID_COMMAND
                            && target.parameter().deviceWide()
                            && target.zone() > 1);
            if (!lacking) {
                Session.requireOk(List.of(result), failed -> "");
                values.put(
                        target,
                        result.value() instanceof Boolean flag
                                ? BigDecimal.valueOf(flag ? 1 : 0)
                                : (BigDecimal) result.value());
            }
            progress.run();
        });
        return values;
    }

    public static Map<ZoneParameter, BigDecimal> read(Session session, List<ZoneParameter> targets)
            throws StoppedException {
        return read(session, targets, () -> {});
    }

    /** Sets the controller's values beside these, in the order in which a restore writes them. */
    public Map<ZoneParameter, Comparison> compare(List<ZoneParameter> targets, Map<ZoneParameter, BigDecimal> current) {
        Map<ZoneParameter, Comparison> comparisons = new LinkedHashMap<>();
        targets.stream()
                .map(target -> new Comparison(target, current.get(target), value(target)))
                .sorted(Comparison.WRITING_ORDER)
                .forEach(comparison -> comparisons.put(comparison.target(), comparison));
        return comparisons;
    }

    BigDecimal value(ZoneParameter target) {
        return requireNonNull(values.get(target));
    }

    public int zones() {
        return values.keySet().stream().mapToInt(ZoneParameter::zone).max().orElse(1);
    }

    public String toText(int address, Instant time) throws JsonProcessingException {
        ObjectNode root = ValueFiles.begin(KIND)
                .put("model", model.name())
                .put("address", address)
                .put("time", time.toString());
        ValueFiles.putZones(root, values);
        return ValueFiles.text(root);
    }

    public static Backup parse(String text) {
        JsonNode root = ValueFiles.parse(text, KIND, "zones");
        ParameterCatalog model = new ParameterCatalog(root.path("model").asText());
        return new Backup(model, ValueFiles.zonesIn(root, model));
    }

    public static String label(ZoneParameter target) {
        return target.parameter().name() + " of zone " + target.zone();
    }
}
