// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.service.support.Failure;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Values as people type them. */
final class Typed {
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d*,\\d+");
    private static final Pattern PERHAPS_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

    private Typed() {}

    /** The value as a command takes it. What is not understood stays as it is, for the component to refuse. */
    static String value(String typed) {
        String text = typed.strip();
        if (PERHAPS_THOUSANDS.matcher(text).matches()) {
            throw new Failure("%s can be read in two ways; write %s or %s"
                    .formatted(
                            text,
                            text.replace(",", ""),
                            new BigDecimal(text.replace(',', '.'))
                                    .stripTrailingZeros()
                                    .toPlainString()));
        }
        // Not 1 and 0, which would make 'setpoint2 off' a setpoint of zero.
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "on" -> "true";
            case "off" -> "false";
            default -> hasDecimalComma(text) ? text.replace(',', '.') : text;
        };
    }

    static boolean hasDecimalComma(String text) {
        return DECIMAL_COMMA.matcher(text).matches();
    }

    /** Takes 187500, 187.5k, 187,5 kBaud and 1.5M. */
    static final class Baud implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String typed) {
            try {
                return BaudRate.bitsPerSecondIn(typed);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }
}
