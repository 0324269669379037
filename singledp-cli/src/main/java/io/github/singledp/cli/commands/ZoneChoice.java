// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * The value of {@code --zone}.
 *
 * @param number null for all zones
 */
record ZoneChoice(@Nullable Integer number) {
    static final class Converter implements ITypeConverter<ZoneChoice> {
        @Override
        public ZoneChoice convert(String typed) {
            if (!typed.matches("(?i)all|[+-]?\\d{1,9}")) {
                throw new TypeConversionException("'" + typed + "' is neither a zone's number nor all");
            }
            return new ZoneChoice(typed.equalsIgnoreCase("all") ? null : Integer.valueOf(typed));
        }
    }

    static @Nullable Integer numberOf(@Nullable ZoneChoice choice) {
        return choice == null ? null : choice.number;
    }

    /** As a command has it. */
    static @Nullable Object valueOf(@Nullable ZoneChoice choice) {
        return choice == null ? null : requireNonNullElse(choice.number, "all");
    }
}
