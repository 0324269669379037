package io.github.singledp.gateway.internal.broker;

import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.SocketFactory;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.apache.camel.CamelContext;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.component.paho.PahoConfiguration;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;

/** The broker as {@code camel.component.paho} describes it, and what its refusals mean. */
public final class Broker {
    static final String SETTINGS = "camel.component.paho.";

    private static final Duration FIRST_RECONNECT_DELAY = Duration.ofMillis(250);

    final PahoConfiguration configuration;
    final Tls tls;
    private final List<BrokerUrl> urls;
    private final String clientId;

    /**
     * Fails on settings that can never work. Does not connect.
     *
     * @param clientIdFor chooses the client id, given the one in the settings or null
     */
    public Broker(CamelContext camel, PemFiles pem, Function<@Nullable String, String> clientIdFor) {
        configuration = camel.getComponent("paho", PahoComponent.class)
                .getConfiguration()
                .copy();
        tls = new Tls(configuration, pem);
        String servers = configuration.getServerURIs();
        urls = Stream.of(
                        servers == null
                                ? new String[] {configuration.getBrokerUrl()}
                                : servers.split(",(?=\\s*\\w+://)"))
                .map(BrokerUrl::parse)
                .toList();
        clientId = clientIdFor.apply(configuration.getClientId());
        if (configuration.getKeepAliveInterval() < 0
                || configuration.getKeepAliveInterval() > 0xFFFF
                || !Set.of(0, 3, 4).contains(configuration.getMqttVersion())) {
            throw new IllegalArgumentException(SETTINGS
                    + "keepAliveInterval must be from 0 to 65535, and mqttVersion 3 for MQTT 3.1 or 4 for 3.1.1");
        }
        if (pem.areGiven()) {
            requireUsable(pem);
        }
    }

    /** Brokers need not take more than 23 characters. */
    public static String clientIdOf(UUID uuid) {
        return "singledp" + uuid.toString().replace("-", "").substring(17);
    }

    private void requireUsable(PemFiles pem) {
        if (!urls.stream().allMatch(url -> url.scheme().hasTls)) {
            throw new IllegalArgumentException("mqtt.caFile, mqtt.certFile and mqtt.keyFile are for TLS, which " + this
                    + " does not use; begin " + SETTINGS + "brokerUrl with ssl:// or wss://");
        }
        try {
            pem.socketFactory();
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** Tries the servers in turn. The message of a failure names its cause and the cure. */
    public Connection connect(Message will, Connection.Receiver receiver) throws IOException, InterruptedException {
        Set<String> failures = new LinkedHashSet<>();
        for (BrokerUrl url : urls) {
            Connection connection = new Connection(this, url, receiver);
            try {
                connection.logIn(will);
                return connection;
            } catch (IOException e) {
                failures.add((urls.size() > 1 ? url + ": " : "") + explainLogin(e, url, will));
            }
        }
        throw new RefusedException(String.join("; ", failures));
    }

    /** The pause before the next try, given the last one. */
    Duration reconnectDelayAfter(Duration delay) {
        return Duration.ofMillis(Math.max(
                Math.min(2 * delay.toMillis(), configuration.getMaxReconnectDelay()),
                FIRST_RECONNECT_DELAY.toMillis()));
    }

    Socket newSocket() throws IOException {
        SocketFactory given = configuration.getSocketFactory();
        return given == null || given instanceof SSLSocketFactory ? new Socket() : given.createSocket();
    }

    Packet.Login login(BrokerUrl url) {
        return new Packet.Login(
                configuration.getMqttVersion() == 3 ? 3 : 4,
                clientId,
                either(configuration.getUserName(), url.user()),
                either(configuration.getPassword(), url.password()),
                configuration.getKeepAliveInterval());
    }

    private static @Nullable String either(@Nullable String setting, @Nullable String inUrl) {
        return setting == null || setting.isEmpty() ? inUrl : setting;
    }

    RefusedException refusal(int returnCode) {
        return new RefusedException(
                switch (returnCode) {
                    case 1 ->
                        "the broker refused this version of MQTT; " + SETTINGS
                                + "mqttVersion is 3 for MQTT 3.1, and 4 for 3.1.1";
                    case 2 -> "the broker refused the client id " + clientId + "; check " + SETTINGS + "clientId";
                    case 3 -> "the broker says that it is not available; look at its log";
                    default ->
                        "the broker refused the login (code " + returnCode + "); check " + SETTINGS
                                + "userName, password and clientId, and this client's rights";
                });
    }

    private String explainLogin(IOException failure, BrokerUrl url, Message will) {
        Throwable certificate = ObjectHelper.getException(CertificateException.class, failure);
        SSLException tlsFailure = ObjectHelper.getException(SSLException.class, failure);
        if (failure instanceof RefusedException) {
            return String.valueOf(failure.getMessage());
        }
        if (certificate != null) {
            return "TLS failed, as a certificate was refused: the broker's (" + certificate.getMessage()
                    + "); check mqtt.caFile, the host name in the URL, and this computer's clock";
        }
        if (tlsFailure != null
                && String.valueOf(tlsFailure.getMessage()).matches("(?s).*alert: (\\w*certificate|unknown_ca).*")) {
            return "TLS failed, as the broker wants another client certificate (" + tlsFailure.getMessage()
                    + "); check mqtt.certFile and mqtt.keyFile";
        }
        if (tlsFailure != null) {
            return "TLS failed (" + tlsFailure.getMessage()
                    + "); check that the port speaks TLS, and whether the broker wants a client certificate";
        }
        if (failure instanceof UnknownHostException) {
            return "no connection, as the name " + url.host() + " is unknown; check the URL and the name server";
        }
        if (failure instanceof ConnectException || failure instanceof SocketTimeoutException) {
            return "no connection (" + failure.getMessage()
                    + "); check that the broker runs, and the port and the firewall";
        }
        return "no connection (" + describe(failure)
                + ", before the login was answered); check that the broker runs, whether "
                + (url.scheme().hasTls ? "it wants a client certificate" : "the port wants TLS or a WebSocket")
                + (will.isRetained() ? ", and set mqtt.retain=false if it has no retained messages" : "");
    }

    /** The cause of a lost connection, and its cure. */
    String explain(Exception failure) {
        return failure instanceof RefusedException
                ? String.valueOf(failure.getMessage())
                : "no connection (" + describe(failure) + "); check that the broker runs"
                        + (configuration.getClientId() == null
                                ? ""
                                : ", and that no other client has the id " + clientId);
    }

    private static String describe(Exception failure) {
        return failure instanceof EOFException
                ? "the other side closed it"
                : requireNonNullElse(failure.getMessage(), failure.toString());
    }

    @Override
    public String toString() {
        return urls.stream().map(BrokerUrl::toString).collect(Collectors.joining(","));
    }
}
