package io.github.singledp.cli.backup;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.internal.command.Bodies;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.Vocabulary;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A controller's parameters, and their file format. Every version ever written must stay readable. */
public record Backup(Model model, Map<ZoneParameter, BigDecimal> values) {
    private static final String FORMAT = "singledp-backup";
    private static final int VERSION = 1;
    /** Enough that the pauses between messages cost little bus time. */
    private static final int READS_PER_MESSAGE = 20;

    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,5}(\\.\\d{1,10})?");
    private static final ObjectMapper JSON = JsonMapper.builder(Bodies.boundedJson())
            // Both are what editing by hand leaves behind.
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    /** Reads in parts, so that the bar moves. */
    public static Map<ZoneParameter, BigDecimal> read(Session session, List<ZoneParameter> targets, ProgressBar bar)
            throws StoppedException {
        Map<ZoneParameter, BigDecimal> values = new LinkedHashMap<>();
        for (int from = 0; from < targets.size(); from += READS_PER_MESSAGE) {
            int to = Math.min(from + READS_PER_MESSAGE, targets.size());
            values.putAll(read(session, targets.subList(from, to)));
            bar.show(to, targets.size());
        }
        return values;
    }

    /** Reads those targets that the controller has. Any other failure ends the command. */
    static Map<ZoneParameter, BigDecimal> read(Session session, List<ZoneParameter> targets) throws StoppedException {
        List<CommandResult> results = session.send(targets.stream()
                .map(target -> Command.read(target.parameter().name()).inZone(target.zone()))
                .toList());
        Map<ZoneParameter, BigDecimal> values = new LinkedHashMap<>();
        for (int i = 0; i < results.size(); i++) {
            CommandResult result = results.get(i);
            ZoneParameter target = targets.get(i);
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
        }
        return values;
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
        ObjectNode root = JSON.createObjectNode()
                .put("format", FORMAT)
                .put("version", VERSION)
                .put("model", model.name())
                .put("address", address)
                .put("time", time.toString());
        ArrayNode zones = root.putArray("zones");
        Map<Integer, ObjectNode> byZone = new HashMap<>();
        values.forEach((target, value) -> byZone.computeIfAbsent(
                        target.zone(),
                        zone -> zones.addObject().put("zone", zone).putObject("parameters"))
                .put(target.parameter().name(), value));
        return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n";
    }

    public static Backup parse(String text) {
        JsonNode root;
        try {
            root = JSON.readTree(text);
        } catch (StreamConstraintsException e) {
            throw new Failure("nested more deeply or larger than any backup; check that it is the right file", e);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();

            throw new Failure(
                    "not valid JSON" + (at == null ? "" : " in line " + at.getLineNr()) + " (" + Bodies.problemIn(e)
                            + "); mend it there",
                    e);
        }
        if (!root.path("format").asText().equals(FORMAT)
                || !root.path("zones").isArray()
                || root.path("zones").isEmpty()) {
            throw new Failure("not a file that 'singledp backup' wrote");
        }
        if (!root.path("version").asText().equals(Integer.toString(VERSION))) {
            throw new Failure("format version "
                    + Refusal.quote(root.path("version").asText()) + " is unknown; use a newer singledp");
        }
        Model model = Models.named(root.path("model").asText());
        Map<ZoneParameter, BigDecimal> values = new LinkedHashMap<>();
        for (JsonNode entry : root.path("zones")) {
            String number = entry.path("zone").asText();
            int zone = number.matches("\\d{1,2}") ? Integer.parseInt(number) : 0;
            if (zone < 1
                    || zone > model.mostZones()
                    || !entry.path("parameters").isObject()) {
                throw new Failure("each entry of \"zones\" needs \"parameters\" and a \"zone\" that the " + model.name()
                        + " has");
            }
            for (Map.Entry<String, JsonNode> field : entry.path("parameters").properties()) {
                ZoneParameter target = new ZoneParameter(zone, new Vocabulary(model).parameter(field.getKey()));
                if (values.put(target, number(target, field.getValue())) != null) {
                    throw new Failure(label(target) + " is there twice; remove one");
                }
            }
        }
        return new Backup(model, values);
    }

    private static BigDecimal number(ZoneParameter target, JsonNode value) {
        String text = value.asText().strip();
        if (!NUMBER.matcher(text).matches()) {
            throw new Failure(label(target) + " must be a number such as 80.5, not " + Refusal.quote(value));
        }
        return new BigDecimal(text);
    }

    public static String label(ZoneParameter target) {
        return target.parameter().name() + " of zone " + target.zone();
    }
}
