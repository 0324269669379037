// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parameters of one model. */
public final class ParameterTable {
    private static final Pattern CODE = Pattern.compile("0[xX](\\p{XDigit}{1,2})");

    private final List<Parameter> all;
    private final Map<String, Parameter> byName = new HashMap<>();
    private final Map<Integer, Parameter> byCode = new HashMap<>();

    private ParameterTable(List<Parameter> all) {
        this.all = List.copyOf(all);
        for (Parameter parameter : all) {
            byName.put(parameter.name().toLowerCase(Locale.ROOT), parameter);
            byCode.put(parameter.code(), parameter);
        }
    }

    /** Reads one model's column from the {@code parameters.txt} that lies beside the family's class. */
    public static ParameterTable load(Class<? extends Family> family, String model) {
        try (InputStream in = requireNonNull(family.getResourceAsStream("parameters.txt"))) {
            List<List<String>> rows = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line ->
                            Arrays.stream(line.split("\\|")).map(String::strip).toList())
                    .toList();
            List<String> head = rows.get(0);
            int access = head.indexOf(model);
            return new ParameterTable(rows.stream()
                    .skip(1)
                    .filter(row -> !row.get(access).equals("-"))
                    .map(row -> new Parameter(
                            Integer.decode(row.get(head.indexOf("code"))),
                            row.get(head.indexOf("name")),
                            row.get(access).equals("rw"),
                            Parameter.Kind.valueOf(row.get(head.indexOf("kind")).toUpperCase(Locale.ROOT)),
                            Parameter.Role.valueOf(row.get(head.indexOf("role")).toUpperCase(Locale.ROOT)),
                            row.get(head.indexOf("scope")).equals("device"),
                            row.get(head.indexOf("description"))))
                    .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** In the order of their codes. */
    public List<Parameter> all() {
        return all;
    }

    /** By name in any letter case, or by a code such as {@code 0x40}. */
    public Optional<Parameter> find(String nameOrCode) {
        Matcher code = CODE.matcher(nameOrCode);
        return Optional.ofNullable(
                code.matches()
                        ? byCode.get(Integer.parseInt(code.group(1), 16))
                        : byName.get(nameOrCode.toLowerCase(Locale.ROOT)));
    }

    /** A parameter that the model is known to have. */
    public Parameter get(String name) {
        return find(name).orElseThrow();
    }
}
