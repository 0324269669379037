// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.sharing.Plant;
import io.github.singledp.internal.wiring.Network;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;

/** A PROFIBUS DP master for SINGLE and Elotech temperature controllers. */
@Component("singledp")
public class SingleDpComponent extends DefaultComponent {
    private final Plant plant = new Plant(this);
    private final WaitingRoom waitingRoom = new WaitingRoom();

    /** The defaults for all endpoints. */
    @Metadata(label = "advanced")
    private SingleDpConfiguration configuration = new SingleDpConfiguration();

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        if (!remaining.matches("\\d{1,3}")) {
            throw new IllegalArgumentException(
                    "'" + remaining + "' is no station address; write it as in singledp:5?port=/dev/ttyUSB0&model=ssc");
        }
        SingleDpConfiguration own = configuration.copy();
        own.setZones(null);
        own.setModuleZones(null);
        own.setDecimals(null);
        own.setGsd(null);
        own.setGsdml(null);
        SingleDpEndpoint endpoint = new SingleDpEndpoint(uri, this, Integer.parseInt(remaining), own);
        setProperties(endpoint, parameters);
        inheritWhatFits(own);
        return endpoint;
    }

    /**
     * An endpoint with a copy of exactly these options, and none of the component's defaults. Unlike a URI, it takes any
     * text as it is. A route can use it directly, or by its URI after {@link CamelContext#addEndpoint}.
     */
    public SingleDpEndpoint endpoint(int address, SingleDpConfiguration options) {
        String uri = "singledp://" + address + "?id="
                + getCamelContext().getUuidGenerator().generateUuid();
        return new SingleDpEndpoint(uri, this, address, options.copy());
    }

    @Override
    public PropertyConfigurer getComponentPropertyConfigurer() {
        return CheckedConfigurer.FOR_COMPONENT;
    }

    @Override
    public PropertyConfigurer getEndpointPropertyConfigurer() {
        return CheckedConfigurer.FOR_ENDPOINT;
    }

    /** On a mixed bus, a default that is meant for one family or network must not contradict the other. */
    private void inheritWhatFits(SingleDpConfiguration own) {
        if (Network.of(own.getPort()) == Network.PROFINET) {
            own.setGsdml(own.getGsdml() != null ? own.getGsdml() : configuration.getGsdml());
        } else {
            own.setGsd(own.getGsd() != null ? own.getGsd() : configuration.getGsd());
        }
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

    @Override
    protected void doStop() throws Exception {
        plant.close();
        super.doStop();
    }

    /** The context's controllers that are in use, by port and address. */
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

    WaitingRoom waitingRoom() {
        return waitingRoom;
    }

    public SingleDpConfiguration getConfiguration() {
        return configuration;
    }

    public void setConfiguration(SingleDpConfiguration configuration) {
        this.configuration = configuration;
    }
}
