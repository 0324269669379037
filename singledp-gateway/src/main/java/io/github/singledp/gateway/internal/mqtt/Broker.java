package io.github.singledp.gateway.internal.mqtt;

import java.io.EOFException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import javax.net.ssl.SSLException;
import org.apache.camel.CamelContext;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.component.paho.PahoConfiguration;
import org.apache.camel.component.paho.PahoEndpoint;
import org.apache.camel.util.ObjectHelper;
import org.apache.camel.util.URISupport;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;

/** The broker as {@code camel.component.paho} describes it, and what its refusals mean. */
public final class Broker {
    private static final String SETTINGS = "camel.component.paho.";

    private final PahoConfiguration configuration;
    private final String clientId;

    /** Fails on settings that can never work. Does not connect. */
    public Broker(CamelContext camel) {
        configuration = camel.getComponent("paho", PahoComponent.class)
                .getConfiguration()
                .copy();
        // Brokers need not take more than 23 characters.
        clientId = Objects.requireNonNullElse(
                configuration.getClientId(),
                "singledp" + UUID.randomUUID().toString().replace("-", "").substring(17));
        try {
            Options.of(configuration).setServerURIs(new String[] {url()});
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "the settings of the broker " + this + " are not valid; " + SETTINGS
                            + "brokerUrl is written as in tcp://localhost:1883",
                    e);
        }
    }

    String url() {
        return configuration.getBrokerUrl();
    }

    String clientId() {
        return clientId;
    }

    Duration longestReconnectDelay() {
        return Duration.ofMillis(configuration.getMaxReconnectDelay());
    }

    MqttConnectOptions connectOptions(String willTopic, String will) {
        MqttConnectOptions options = Options.of(configuration);
        // Whatever the settings say: a lasting session would collect commands, and deliver them late or twice.
        options.setCleanSession(true);
        options.setAutomaticReconnect(false);
        if (options.getMqttVersion() == MqttConnectOptions.MQTT_VERSION_DEFAULT) {
            // Paho would try 3.1 next, and report that failure in place of a refused login.
            options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        }
        // The session keeps its own window. Paho counts a message out only after it has reported its delivery.
        options.setMaxInflight(1000);
        options.setWill(willTopic, will.getBytes(StandardCharsets.UTF_8), 1, true);
        return options;
    }

    /** The cause of a failed connection, and its cure. */
    String explain(Throwable failure) {
        Throwable root = failure;
        for (Throwable cause : ObjectHelper.createExceptionIterable(failure)) {
            if (cause instanceof SSLException || cause instanceof GeneralSecurityException) {
                return "TLS failed, as a certificate was refused or the port does not speak TLS (" + cause.getMessage()
                        + "); check the broker's certificate, the host name in the URL, and " + SETTINGS
                        + "sslClientProps";
            }
            int code = cause instanceof MqttException mqtt ? mqtt.getReasonCode() : 0;
            if (code == MqttException.REASON_CODE_FAILED_AUTHENTICATION
                    || code == MqttException.REASON_CODE_NOT_AUTHORIZED) {
                return "the broker refused the login (" + cause.getMessage() + "); check " + SETTINGS
                        + "userName, password and clientId";
            }
            if (code == MqttException.REASON_CODE_INVALID_CLIENT_ID) {
                return "the broker refused the client id " + clientId + "; check " + SETTINGS + "clientId";
            }
            root = cause.getCause() == null ? cause : root;
        }
        return "no connection (" + (root instanceof EOFException ? "the other side closed it" : root)
                + "); check that the broker runs"
                + (url().matches("(ssl|wss):.*") ? ", whether it wants a client certificate" : "")
                + (configuration.getClientId() == null ? "" : ", and that no other client has the id " + clientId);
    }

    @Override
    public String toString() {
        return URISupport.sanitizeUri(Objects.requireNonNullElse(configuration.getServerURIs(), url()));
    }

    /** Camel turns its settings into Paho's only for subclasses of its endpoint. */
    private static final class Options extends PahoEndpoint {
        private Options() {
            super(null, null, null, null);
        }

        static MqttConnectOptions of(PahoConfiguration configuration) {
            return createMqttConnectOptions(configuration);
        }
    }
}
