// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

import static java.util.Map.entry;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Picks from a GSD file's statements what a DP-V0 master needs, and passes over the rest. For one file. */
final class GsdParser {
    private static final int USUAL_MAX_TSDR = 60;
    private static final Map<String, Integer> RATES = Map.ofEntries(
            entry("9.6", 9_600),
            entry("19.2", 19_200),
            entry("45.45", 45_450),
            entry("93.75", 93_750),
            entry("187.5", 187_500),
            entry("500", 500_000),
            entry("1.5m", 1_500_000),
            entry("3m", 3_000_000),
            entry("6m", 6_000_000),
            entry("12m", 12_000_000));

    private final Map<String, Statement> settings = new HashMap<>();
    private final Map<Integer, ParameterField> fields = new HashMap<>();
    private final ParameterBlock deviceParameters = new ParameterBlock();
    private final List<ModuleDraft> modules = new ArrayList<>();
    private @Nullable ModuleDraft openModule;
    private @Nullable Integer openField;

    private static final class ModuleDraft {
        final Statement head;
        final ParameterBlock parameters = new ParameterBlock();
        int parameterBytes;

        ModuleDraft(Statement head) {
            this.head = head;
        }
    }

    Gsd parse(List<Statement> statements) {
        statements.forEach(this::take);
        requireNoOpenModule();
        Statement ident = settings.get("ident_number");
        if (ident == null) {
            throw new GsdException("there is no Ident_Number; the file may be cut short");
        }
        return new Gsd(
                text("vendor_name"),
                text("model_name"),
                ident.number(0xFFFF),
                maxTsdr(),
                Duration.ofNanos(100_000L * number("min_slave_intervall", 0xFFFF, 0)),
                userPrmData(),
                modules.stream().map(this::module).toList());
    }

    private void take(Statement statement) {
        ModuleDraft module = openModule;
        ParameterBlock block = module != null ? module.parameters : deviceParameters;
        switch (statement.keyword()) {
            case "module" -> {
                requireNoOpenModule();
                openModule = new ModuleDraft(statement);
                modules.add(openModule);
            }
            case "endmodule" -> openModule = null;
            case "ext_module_prm_data_len" -> {
                if (module != null) {
                    module.parameterBytes = statement.number(ParameterBlock.MOST_BYTES);
                }
            }
            case "extuserprmdata" ->
                openField = (int) statement.number(statement.value().split("[\\s\"]", 2)[0], 0, 0xFFFF);
            case "endextuserprmdata" -> openField = null;
            case "ext_user_prm_data_const" -> block.addConstant(statement);
            case "ext_user_prm_data_ref" -> block.addReference(statement);
            default -> {
                ParameterField field = openField == null ? null : ParameterField.of(statement);
                if (field != null) {
                    fields.put(openField, field);
                }
                settings.putIfAbsent(statement.keyword(), statement);
            }
        }
    }

    private void requireNoOpenModule() {
        if (openModule != null) {
            throw openModule.head.error("this Module has no EndModule");
        }
    }

    private Map<Integer, Integer> maxTsdr() {
        Map<Integer, Integer> supported = new HashMap<>();
        RATES.forEach((name, rate) -> {
            if (number(name + "_supp", 1, 0) == 1) {
                supported.put(rate, number("maxtsdr_" + name, 0xFFFF, USUAL_MAX_TSDR));
            }
        });
        return supported;
    }

    /**
     * The extended form lies on top of User_Prm_Data. Where modules bring parameters of their own, it replaces it: the
     * plain form is then meant for old tools, and may cover the modules too.
     */
    private Bytes userPrmData() {
        Statement plain = settings.get("user_prm_data");
        boolean modulesHaveParameters = modules.stream().anyMatch(module -> module.parameterBytes > 0);
        if (!deviceParameters.isEmpty() && (plain == null || modulesHaveParameters)) {
            return deviceParameters.build(fields, 0);
        }
        if (plain != null) {
            deviceParameters.addBase(plain);
        }
        return deviceParameters.build(fields, number("user_prm_data_len", ParameterBlock.MOST_BYTES, 0));
    }

    private GsdModule module(ModuleDraft draft) {
        String value = draft.head.value();
        int nameEnd = value.lastIndexOf('"');
        if (!value.startsWith("\"") || nameEnd == 0) {
            throw draft.head.error("expected the module's name in quotes, then its identifiers");
        }
        Bytes config = draft.head.bytes(value.substring(nameEnd + 1));
        if (config.isEmpty()) {
            throw draft.head.error("the module has no identifiers");
        }
        IoLengths lengths;
        try {
            lengths = IoLengths.of(config);
        } catch (IllegalArgumentException e) {
            throw draft.head.error(String.valueOf(e.getMessage()));
        }
        String name = value.substring(1, nameEnd).strip();
        return new GsdModule(name, config, lengths, draft.parameters.build(fields, draft.parameterBytes));
    }

    private int number(String keyword, int most, int otherwise) {
        Statement statement = settings.get(keyword);
        return statement == null ? otherwise : statement.number(most);
    }

    private String text(String keyword) {
        Statement statement = settings.get(keyword);
        return statement == null ? "" : statement.text();
    }
}
