// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.internal.sharing.Plant;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.MultipleConsumersSupport;
import org.apache.camel.PollingConsumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.api.management.ManagedAttribute;
import org.apache.camel.api.management.ManagedResource;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;
import org.jspecify.annotations.Nullable;

/** Read and control SINGLE and Elotech temperature controllers over PROFIBUS DP. */
@ManagedResource(description = "A controller on PROFIBUS DP")
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "singledp",
        title = "SINGLE PROFIBUS DP",
        syntax = "singledp:address",
        category = Category.IOT,
        headersClass = SingleDpConstants.class)
public class SingleDpEndpoint extends DefaultEndpoint implements MultipleConsumersSupport {
    /** The station address of the controller, from 0 to 125. */
    @UriPath
    @Metadata(required = true)
    private final int address;

    @UriParam
    private final SingleDpConfiguration configuration;

    private final Plant plant;
    private final WaitingRoom waitingRoom;

    SingleDpEndpoint(String uri, SingleDpComponent component, int address, SingleDpConfiguration configuration) {
        super(uri, component);
        this.address = address;
        this.configuration = configuration;
        this.plant = component.plant();
        this.waitingRoom = component.waitingRoom();
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        SingleDpConsumer consumer = new SingleDpConsumer(this, processor, new Options(address, configuration));
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public PollingConsumer createPollingConsumer() {
        return new SingleDpPollingConsumer(this, new Options(address, configuration));
    }

    @Override
    public Producer createProducer() {
        return new SingleDpProducer(this, new Options(address, configuration));
    }

    @Override
    public boolean isMultipleConsumersSupported() {
        return true;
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

    /** Empty while the controller is not in use. */
    public Optional<ControllerStatus> status() {
        try {
            return plant.status(new Options(address, configuration).wiring());
        } catch (IllegalArgumentException cannotStart) {
            return Optional.empty();
        }
    }

    @ManagedAttribute(description = "The station address")
    public int getAddress() {
        return address;
    }

    @ManagedAttribute(description = "Whether the controller is in data exchange")
    public boolean isOnline() {
        return status().map(ControllerStatus::online).orElse(false);
    }

    @ManagedAttribute(description = "Why the controller is offline")
    public @Nullable String getOfflineReason() {
        return status().map(ControllerStatus::image).map(ProcessImage::reason).orElse(null);
    }

    @ManagedAttribute(description = "The station's last diagnosis")
    public @Nullable String getDiagnosis() {
        return status().map(ControllerStatus::diagnosis).orElse(null);
    }

    @ManagedAttribute(description = "The time between the last two cycles, in microseconds")
    public long getCycleMicros() {
        return count(status -> status.cycleTime().toNanos() / 1000);
    }

    @ManagedAttribute(description = "Exchanges with the controller")
    public long getExchanges() {
        return count(ControllerStatus::exchanges);
    }

    @ManagedAttribute(description = "Repeated requests")
    public long getRetries() {
        return count(ControllerStatus::retries);
    }

    @ManagedAttribute(description = "Requests that met silence")
    public long getTimeouts() {
        return count(ControllerStatus::timeouts);
    }

    @ManagedAttribute(description = "Requests that met bytes, but no valid reply")
    public long getDamagedTelegrams() {
        return count(ControllerStatus::damagedTelegrams);
    }

    @ManagedAttribute(description = "Returns after a loss")
    public long getReconnects() {
        return count(ControllerStatus::reconnects);
    }

    @ManagedAttribute(description = "Images with a change of state that a slow route lost")
    public long getDroppedImages() {
        return count(ControllerStatus::droppedImages);
    }

    @ManagedAttribute(description = "Writes that were sent to be stored")
    public long getEepromWrites() {
        return count(ControllerStatus::eepromWrites);
    }

    private long count(ToLongFunction<ControllerStatus> counter) {
        return status().stream().mapToLong(counter).sum();
    }
}
