// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.ZoneControl;

/** What commands need of a running process image. */
public interface ImageAccess {

    ZoneControl zone(int number);

    /** The decimal places of its temperatures. */
    int decimals();

    /** Nothing serves it in a module that has none. */
    ParameterChannel channel();

    /** The setpoint limits as last read. */
    Readings limits();

    /** Whether no outputs are being sent, since any would disturb what goes on. */
    boolean isWatching();

    /** Sends outputs from now on, even if that disturbs. */
    void stopWatching();

    /** Begins the time for which the externalTemperature that was just confirmed stays in control. */
    void renewExternalTemperature();

    /** Publishes nothing until the image's decimal places have been read anew. */
    void rescale();

    /** What would have to be put back if the process module ended now. */
    Observation atStake();

    /** Ends the process module, does the errand in the parameter module, and takes over anew. */
    void leaveFor(Stage.Errand errand);
}
