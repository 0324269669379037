// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import org.apache.camel.Exchange;
import org.apache.camel.spi.Metadata;

/** The headers that the component sets and reads. No header can change a command, or send it elsewhere. */
public final class SingleDpConstants {
    @Metadata(description = "The station address of the controller.", javaType = "Integer")
    public static final String ADDRESS = "CamelSingleDpAddress";

    @Metadata(description = "The model of the controller, such as ssc.", javaType = "String")
    public static final String MODEL = "CamelSingleDpModel";

    @Metadata(label = "consumer", description = "The quality of the image: good or offline.", javaType = "String")
    public static final String QUALITY = "CamelSingleDpQuality";

    @Metadata(
            label = "consumer",
            description = "With events=true: what has happened, such as alarm.",
            javaType = "String")
    public static final String EVENT = "CamelSingleDpEvent";

    @Metadata(label = "consumer", description = "The time of the image, in milliseconds since 1970.", javaType = "long")
    public static final String TIMESTAMP = Exchange.MESSAGE_TIMESTAMP;

    @Metadata(
            label = "producer",
            description = "A mark by which a redelivery is recognised. Its value means nothing to a route.",
            javaType = "String")
    public static final String DELIVERY = "CamelSingleDpDelivery";

    @Metadata(
            label = "producer",
            description =
                    "Who has sent the commands, for the audit log and the events. By default it is the route's id.",
            javaType = "String")
    public static final String SENDER = "CamelSingleDpSender";

    private SingleDpConstants() {}
}
