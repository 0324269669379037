// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.dp.BaudRate;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.GeneratedPropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;

/**
 * Sets options through a generated configurer, after a check of their form. Camel alone would read {@code 2S} as zero,
 * would name no option when a conversion fails, and in a Turkish locale would find no option with a capital I.
 */
final class CheckedConfigurer<C extends PropertyConfigurer & PropertyConfigurerGetter>
        implements GeneratedPropertyConfigurer, PropertyConfigurerGetter {
    static final PropertyConfigurer FOR_COMPONENT = new CheckedConfigurer<>(new SingleDpComponentConfigurer());
    static final PropertyConfigurer FOR_ENDPOINT = new CheckedConfigurer<>(new SingleDpEndpointConfigurer());

    private record Form(String pattern, String wanted) {}

    private static final Map<Class<?>, Form> FORMS = Map.of(
            Integer.class, new Form("-?\\d{1,9}", "a whole number"),
            Double.class, new Form("-?\\d*\\.?\\d+", "a number such as 0.5"),
            Boolean.class, new Form("(?i)true|false", "true or false"),
            Duration.class, new Form("\\d+|(\\d+(ms|s|m|h|d))+|P[\\dTDHMS.]+", "a duration such as 500, 500ms or 2s"));

    /** For properties such as {@code configuration.watchdog}. Camel finds it through META-INF/services. */
    public static final class ForConfiguration implements GeneratedPropertyConfigurer {
        @Override
        public boolean configure(CamelContext camel, Object target, String name, Object value, boolean ignoreCase) {
            SingleDpComponent holder = new SingleDpComponent();
            holder.setConfiguration((SingleDpConfiguration) target);
            return FOR_COMPONENT.configure(camel, holder, name, value, ignoreCase);
        }
    }

    private final C generated;

    private CheckedConfigurer(C generated) {
        this.generated = generated;
    }

    @Override
    public boolean configure(CamelContext camel, Object target, String name, Object value, boolean ignoreCase) {
        Class<?> type = getOptionType(name, ignoreCase);
        Form form = type == null ? null : FORMS.get(ObjectHelper.convertPrimitiveTypeToWrapperType(type));
        Object checked = form != null && value instanceof String text ? wellFormed(name, text.strip(), form) : value;
        return generated.configure(camel, target, key(name, ignoreCase), checked, false);
    }

    private static String wellFormed(String name, String text, Form form) {
        if (name.equalsIgnoreCase("baudRate") && !text.startsWith("#")) {
            return Integer.toString(BaudRate.bitsPerSecondIn(text));
        }
        if (!text.startsWith("#") && !text.matches(form.pattern())) {
            throw new IllegalArgumentException(name + "=" + text + " must be " + form.wanted());
        }
        return text;
    }

    @Override
    public @Nullable Class<?> getOptionType(String name, boolean ignoreCase) {
        return generated.getOptionType(key(name, ignoreCase), false);
    }

    @Override
    public @Nullable Object getOptionValue(Object target, String name, boolean ignoreCase) {
        return generated.getOptionValue(target, key(name, ignoreCase), false);
    }

    private static String key(String name, boolean ignoreCase) {
        return ignoreCase ? name.toLowerCase(Locale.ROOT) : name;
    }
}
