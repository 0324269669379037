package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.util.ObjectHelper;

/** A PROFIBUS DP master for SINGLE and Elotech temperature controllers. */
@Component("singledp")
public class SingleDpComponent extends DefaultComponent {
    private record Form(String pattern, String wanted) {}

    private static final Map<Class<?>, Form> FORMS = Map.of(
            Integer.class, new Form("-?\\d{1,9}", "a whole number"),
            Double.class, new Form("-?\\d*\\.?\\d+", "a number such as 0.5"),
            Boolean.class, new Form("(?i)true|false", "true or false"),
            Duration.class, new Form("\\d+|(\\d+(ms|s|m|h|d))+|P[\\dTDHMS.]+", "a duration such as 500, 500ms or 2s"));

    private final Plant plant = new Plant(this);

    /** The defaults for all endpoints. */
    @Metadata(label = "advanced")
    private SingleDpConfiguration configuration = new SingleDpConfiguration();

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        if (!remaining.matches("\\d{1,3}")) {
            throw new IllegalArgumentException(
                    "'" + remaining + "' is no station address; write it as in singledp:5?port=/dev/ttyUSB0&model=ssc");
        }
        parameters.forEach(this::requireWellFormed);
        SingleDpConfiguration own = configuration.copy();
        own.setZones(null);
        own.setModuleZones(null);
        own.setDecimals(null);
        SingleDpEndpoint endpoint = new SingleDpEndpoint(uri, this, Integer.parseInt(remaining), own);
        setProperties(endpoint, parameters);
        inheritWhatFits(own);
        return endpoint;
    }

    /** Camel would read a stray letter as zero, and names no option when a conversion fails. */
    private void requireWellFormed(String name, Object value) {
        Class<?> type = getEndpointPropertyConfigurer() instanceof PropertyConfigurerGetter options
                ? options.getOptionType(name, true)
                : null;
        Form form = type == null ? null : FORMS.get(ObjectHelper.convertPrimitiveTypeToWrapperType(type));
        if (form != null && value instanceof String text && !text.startsWith("#") && !text.matches(form.pattern())) {
            throw new IllegalArgumentException(name + "=" + text + " must be " + form.wanted());
        }
    }

    /** On a mixed bus, a default that is meant for one family must not contradict the other. */
    private void inheritWhatFits(SingleDpConfiguration own) {
        String name = own.getModel();
        if (name == null) {
            return;
        }
        Model model = Models.named(name);
        if (model.fixedDecimals() == null && own.getDecimals() == null) {
            own.setDecimals(configuration.getDecimals());
        }
        if (model.isMultizone()) {
            own.setZones(own.getZones() != null ? own.getZones() : configuration.getZones());
            own.setModuleZones(own.getModuleZones() != null ? own.getModuleZones() : configuration.getModuleZones());
        }
    }

    /** The context's controllers that have a started consumer or producer, by port and address. */
    public static List<ControllerStatus> controllers(CamelContext camel) {
        return camel.getComponentNames().stream()
                .map(camel::hasComponent)
                .flatMap(component ->
                        component instanceof SingleDpComponent own ? own.plant.statuses().stream() : Stream.empty())
                .toList();
    }

    Plant plant() {
        return plant;
    }

    public SingleDpConfiguration getConfiguration() {
        return configuration;
    }

    public void setConfiguration(SingleDpConfiguration configuration) {
        this.configuration = configuration;
    }
}
