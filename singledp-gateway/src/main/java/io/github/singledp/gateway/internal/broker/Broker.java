// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Type;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.net.ssl.SSLException;
import org.apache.camel.CamelContext;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;

/** The broker's servers, and what their refusals mean. It is for one thread. */
public final class Broker {
    private static final String SETTINGS = PahoSettings.PREFIX;
    private static final String CLIENT_ID = "mqtt.clientId or " + SETTINGS + "clientId";
    private static final Duration FIRST_RECONNECT_DELAY = Duration.ofMillis(250);

    private final ClientSettings settings;
    private final List<BrokerUrl> urls;
    private final ClientId clientId;
    private int lastServer;
    private int nextServer;

    /**
     * Fails on settings that can never work. Does not connect.
     *
     * @param clientIdFor chooses the client id, given the one in the settings
     */
    public Broker(CamelContext camel, Settings stated, Function<Optional<ClientId>, ClientId> clientIdFor) {
        settings = PahoSettings.read(camel, stated);
        urls = settings.urls();
        clientId = clientIdFor.apply(Optional.ofNullable(settings.clientId()).map(id -> new ClientId(id, CLIENT_ID)));
    }

    /**
     * Tries the servers in turn. The message of a failure names its cause and the cure.
     *
     * @param wills is asked once for each CONNECT that is sent
     */
    public Connection connect(Supplier<Message> wills, Connection.Receiver receiver)
            throws IOException, InterruptedException {
        Set<String> failures = new LinkedHashSet<>();
        int first = nextServer;
        nextServer = 0;
        for (int tried = 0; tried < urls.size(); tried++) {
            lastServer = (first + tried) % urls.size();
            BrokerUrl url = urls.get(lastServer);
            AtomicBoolean willIsRetained = new AtomicBoolean();
            try {
                return logIn(url, receiver, () -> {
                    Message will = wills.get();
                    willIsRetained.set(will.isRetained());
                    return Packet.connect(login(url), will);
                });
            } catch (IOException e) {
                failures.add(
                        explainLogin(e, url, willIsRetained.get()) + (hasSeveralServers() ? " (" + url + ")" : ""));
            }
        }
        throw new RefusedException(String.join("; ", failures));
    }

    private Connection logIn(BrokerUrl url, Connection.Receiver receiver, Supplier<byte[]> connect)
            throws IOException, InterruptedException {
        Connection connection = new Connection(settings, url, receiver);
        try {
            int code = connection.logIn(connect);
            if (code != 0) {
                throw refusal(code, login(url));
            }
            return connection;
        } catch (IOException | InterruptedException e) {
            connection.close();
            throw e;
        }
    }

    public boolean hasSeveralServers() {
        return urls.size() > 1;
    }

    /** The next connection begins with the server after the last one, and not with the first. */
    public void moveOn() {
        nextServer = lastServer + 1;
    }

    /** The pause before the next try, given the last one. */
    Duration reconnectDelayAfter(Duration delay) {
        return Duration.ofMillis(Math.max(
                Math.min(2 * delay.toMillis(), settings.longestReconnectDelay().toMillis()),
                FIRST_RECONNECT_DELAY.toMillis()));
    }

    private Packet.Login login(BrokerUrl url) {
        return new Packet.Login(
                settings.version(),
                clientId.value(),
                either(settings.user(), url.user()),
                either(settings.password(), url.password()),
                settings.keepAliveSeconds());
    }

    private static @Nullable String either(@Nullable String setting, @Nullable String inUrl) {
        return setting == null || setting.isEmpty() ? inUrl : setting;
    }

    private RefusedException refusal(int returnCode, Packet.Login login) {
        String password = requireNonNullElse(login.password(), "");
        return new RefusedException(
                switch (returnCode) {
                    case 1 ->
                        "the broker refused this version of MQTT; " + SETTINGS
                                + "mqttVersion is 3 for MQTT 3.1, and 4 for 3.1.1";
                    case 2 ->
                        "the broker refused the client id (" + clientId.value() + "); check "
                                + requireNonNullElse(clientId.setting(), CLIENT_ID);
                    case 3 -> "the broker says that it is not available; look at its log";
                    default ->
                        "the broker refused the login (code " + returnCode + "); check mqtt.user and mqtt.password, or "
                                + SETTINGS + "userName, password and clientId, and this client's rights"
                                + (Type.stripped(password).equals(password)
                                        ? ""
                                        : ". The password begins or ends with a blank");
                });
    }

    private String explainLogin(IOException failure, BrokerUrl url, boolean willIsRetained) {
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
                    + "); check that the port speaks TLS, and whether the broker wants a client certificate or mqtt.alpn";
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
                + (willIsRetained ? ", and set mqtt.retain=false if it has no retained messages" : "");
    }

    /** The cause of a lost connection, and its cure. */
    String explain(Exception failure) {
        if (failure instanceof RefusedException) {
            return String.valueOf(failure.getMessage());
        }
        return "no connection any more (" + describe(failure) + "). If this keeps happening, "
                + (clientId.setting() == null
                        ? "look at the broker's log and the network"
                        : "another client probably has the id " + clientId.value()
                                + " too, and each throws the other out; give each service its own "
                                + clientId.setting());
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
