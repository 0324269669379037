package io.github.singledp.examples;

import org.apache.camel.Exchange;
import org.apache.camel.LoggingLevel;
import org.apache.camel.builder.AggregationStrategies;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.paho.PahoMessage;
import org.apache.camel.main.Main;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;

/** The same bridge as {@code routes/mqtt-bridge.yaml}, with the same properties. */
public final class MqttBridge extends RouteBuilder {
    private static final String TOPICS = "singledp/{{plant.line:demo}}/";
    private static final String PUBLISHING = "qos=1&lazyStartProducer=true";

    /** Takes the path of the properties file. */
    public static void main(String[] args) throws Exception {
        Main main = new Main();
        main.setPropertyPlaceholderLocations("file:" + args[0]);
        main.configure().addRoutesBuilder(new MqttBridge());
        main.run();
    }

    @Override
    public void configure() {
        // While the broker is away, images are dropped: the next one replaces them anyway.
        onException(MqttException.class).handled(true).to("log:mqtt-unreachable?level=WARN&groupInterval=10000");

        status();
        bridge(5, "model=ssc");
    }

    private void bridge(int address, String options) {
        String controller = "singledp:" + address + "?port={{plant.port:sim}}&" + options;
        String topic = "paho:" + TOPICS + address;

        from(controller).marshal().json().to(topic + "/state?retained=true&" + PUBLISHING);

        // With a clean session the broker keeps no commands for later, and delivers none twice.
        from(topic + "/command?cleanSession=true&qos=2")
                .filter(MqttBridge::isOld)
                .log(LoggingLevel.WARN, "Ignored an old command for station " + address)
                .stop()
                .end()
                .removeHeaders("*")
                .to(controller + "&throwExceptionOnFailure=false")
                .marshal()
                .json()
                .to(topic + "/result?retained=false&" + PUBLISHING);
    }

    private static boolean isOld(Exchange exchange) {
        MqttMessage message = exchange.getMessage(PahoMessage.class).getMqttMessage();
        return message.isRetained() || message.isDuplicate();
    }

    private void status() {
        String status = "paho:" + TOPICS + "status?retained=true&" + PUBLISHING;
        from("timer:status?delay=0&period=5000")
                .setBody(constant("online"))
                .to(status + "&willTopic=" + TOPICS + "status&willPayload=offline&willRetained=true")
                // A clean stop fires no last will. This aggregate completes only then, and says it instead.
                .aggregate(constant("stop"), AggregationStrategies.useLatest())
                .completionPredicate(constant(false))
                .forceCompletionOnStop()
                .setBody(constant("offline"))
                .to(status);
    }
}
