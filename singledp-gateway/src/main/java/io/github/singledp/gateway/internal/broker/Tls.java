package io.github.singledp.gateway.internal.broker;

import java.io.IOException;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.camel.component.paho.PahoConfiguration;
import org.eclipse.paho.client.mqttv3.MqttSecurityException;
import org.eclipse.paho.client.mqttv3.internal.security.SSLSocketFactoryFactory;

/** Puts TLS on a socket, from PEM files, a socket factory or Paho's {@code sslClientProps}, in this order. */
record Tls(PahoConfiguration configuration, PemFiles pem) {
    private static final int DNS_NAME = 2;

    Socket secure(Socket plain, BrokerUrl url) throws IOException {
        SSLSocketFactoryFactory properties = new SSLSocketFactoryFactory();
        if (configuration.getSslClientProps() != null) {
            properties.initialize(configuration.getSslClientProps(), null);
        }
        SSLSocket socket = (SSLSocket) factory(properties).createSocket(plain, url.bareHost(), url.port(), true);
        SSLParameters parameters = socket.getSSLParameters();
        Optional.ofNullable(properties.getEnabledCipherSuites(null)).ifPresent(parameters::setCipherSuites);
        HostnameVerifier verifier = configuration.getSslHostnameVerifier();
        if (configuration.isHttpsHostnameVerificationEnabled()) {
            // Java's own check refuses every name with an underscore.
            verifier = url.host().contains("_") ? Tls::isNamedIn : null;
            parameters.setEndpointIdentificationAlgorithm(verifier == null ? "HTTPS" : null);
        }
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        if (verifier != null && !verifier.verify(url.bareHost(), socket.getSession())) {
            throw new SSLException(new CertificateException("the certificate is not for " + url.host()));
        }
        return socket;
    }

    private SSLSocketFactory factory(SSLSocketFactoryFactory properties) throws IOException {
        if (pem.areGiven()) {
            return pem.socketFactory();
        }
        try {
            return configuration.getSocketFactory() instanceof SSLSocketFactory given
                    ? given
                    : properties.createSocketFactory(null);
        } catch (MqttSecurityException e) {
            throw new IOException(
                    "cannot use " + Broker.SETTINGS + "sslClientProps (" + e.getCause()
                            + "); check its files and passwords",
                    e);
        }
    }

    private static boolean isNamedIn(String host, SSLSession session) {
        try {
            Collection<List<?>> names =
                    ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames();
            return names != null
                    && names.stream()
                            .filter(name -> name.get(0).equals(DNS_NAME))
                            .map(name -> name.get(1).toString())
                            .anyMatch(name -> name.equalsIgnoreCase(host)
                                    || name.equalsIgnoreCase(host.replaceFirst("^[^.]+\\.", "*.")));
        } catch (SSLException | CertificateParsingException unreadable) {
            return false;
        }
    }
}
