// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.security.cert.CertificateException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.StandardConstants;
import org.jspecify.annotations.Nullable;

/**
 * Puts TLS on a socket.
 *
 * @param sockets are used unless PEM files are given
 * @param cipherSuites empty for Java's
 * @param alpn empty for none
 * @param verifier takes the place of the check of the host name, if that is off
 */
record Tls(
        PemFiles pem,
        Sockets sockets,
        List<String> cipherSuites,
        String alpn,
        boolean checksHostName,
        @Nullable HostnameVerifier verifier) {
    private static final int DNS_NAME = 2;

    /** Is asked anew for each connection, so that a renewed certificate needs no restart. */
    interface Sockets {
        SSLSocketFactory factory() throws IOException;
    }

    /** Java's own class takes no underscore, and Java by itself sends no name that lacks a dot. */
    private static final class ServerName extends SNIServerName {
        ServerName(String host) {
            super(StandardConstants.SNI_HOST_NAME, host.replaceFirst("\\.$", "").getBytes(StandardCharsets.US_ASCII));
        }
    }

    void requireUsableWith(List<BrokerUrl> urls) {
        for (BrokerUrl url : urls) {
            if (!url.scheme().hasTls && (pem.areGiven() || !alpn.isEmpty())) {
                throw new IllegalArgumentException(
                        (pem.areGiven() ? "mqtt.caFile, mqtt.certFile and mqtt.keyFile are" : "mqtt.alpn is")
                                + " for TLS, which " + url
                                + " does not use; begin the broker's URL with ssl:// or wss://");
            }
        }
        if (!alpn.matches("[!-~]{0,255}")) {
            throw new IllegalArgumentException("mqtt.alpn=" + alpn + " must be the name of one protocol, such as mqtt");
        }
        try {
            if (pem.areGiven()) {
                pem.socketFactory();
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    Socket secure(Socket plain, BrokerUrl url, boolean sendsName) throws IOException {
        SSLSocketFactory factory = pem.areGiven() ? pem.socketFactory() : sockets.factory();
        SSLSocket socket = (SSLSocket) factory.createSocket(plain, url.bareHost(), url.port(), true);
        SSLParameters parameters = socket.getSSLParameters();
        if (!cipherSuites.isEmpty()) {
            parameters.setCipherSuites(cipherSuites.toArray(String[]::new));
        }
        if (!alpn.isEmpty()) {
            parameters.setApplicationProtocols(new String[] {alpn});
        }
        if (sendsName && url.hasName()) {
            parameters.setServerNames(List.of(new ServerName(url.host())));
        }
        HostnameVerifier own = verifier;
        if (checksHostName) {
            own = url.hasNameThatJavaRefuses() ? Tls::isNamedIn : null;
            parameters.setEndpointIdentificationAlgorithm(own == null ? "HTTPS" : null);
        }
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        if (own != null && !own.verify(url.bareHost(), socket.getSession())) {
            throw new SSLException(new CertificateException("the certificate is not for " + url.host()));
        }
        return socket;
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
