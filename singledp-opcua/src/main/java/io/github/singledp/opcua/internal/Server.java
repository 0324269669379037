// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import io.github.singledp.gateway.internal.block.Users;
import io.netty.channel.Channel;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.CompositeValidator;
import org.eclipse.milo.opcua.sdk.server.util.HostnameUtil;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.jspecify.annotations.Nullable;

/** Milo's server, with our endpoints and limits. */
final class Server implements AutoCloseable {
    private static final UserTokenPolicy WITH_PASSWORD =
            new UserTokenPolicy("username", UserTokenType.UserName, null, null, SecurityPolicy.Basic256Sha256.getUri());

    final Nodes nodes;
    final String url;
    private final Certificates certificates;
    private final OpcUaServer milo;
    private final Set<Channel> connections = ConcurrentHashMap.newKeySet();

    Server(InetAddress address, ServerSettings settings, @Nullable Users users, Consumer<String> warnings)
            throws Exception {
        String hostName = address.isAnyLocalAddress() ? HostnameUtil.getHostname() : settings.host();
        Set<String> names = new LinkedHashSet<>(List.of(hostName));
        names.addAll(
                address.isLoopbackAddress()
                        ? Set.of("localhost", "127.0.0.1")
                        : HostnameUtil.getHostnames(address.getHostAddress()));
        certificates = new Certificates(settings.folder(), names, warnings);
        Set<EndpointConfig> endpoints = new LinkedHashSet<>();
        // A client is offered the endpoints with the name by which it has asked.
        for (String name : names) {
            EndpointConfig.Builder endpoint = EndpointConfig.newBuilder()
                    .setBindAddress(address.getHostAddress())
                    .setBindPort(settings.port())
                    .setHostname(name.contains(":") ? "[" + name + "]" : name)
                    .setCertificate(certificates.own)
                    .addTokenPolicies(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS, WITH_PASSWORD);
            endpoints.add(endpoint.copy()
                    .setSecurityPolicy(SecurityPolicy.Basic256Sha256)
                    .setSecurityMode(MessageSecurityMode.SignAndEncrypt)
                    .build());
            if (settings.allowsNoSecurity(address)) {
                endpoints.add(endpoint.copy()
                        .setSecurityPolicy(SecurityPolicy.None)
                        .setSecurityMode(MessageSecurityMode.None)
                        .build());
            }
        }
        url = endpoints.iterator().next().getEndpointUrl();
        OpcUaServerConfig config = OpcUaServerConfig.builder()
                .setApplicationUri(CertificateUtil.getSanUri(certificates.own).orElseThrow())
                .setApplicationName(LocalizedText.english("singledp"))
                .setProductUri(Nodes.NAMESPACE)
                .setEndpoints(endpoints)
                .setCertificateManager(certificates.manager)
                .setIdentityValidator(new CompositeValidator(AnonymousIdentityValidator.INSTANCE, new Logins(users)))
                .setLimits(new Limits())
                .setEncodingLimits(Limits.MESSAGES)
                .build();
        milo = new OpcUaServer(
                config,
                profile -> new OpcTcpServerTransport(OpcTcpServerTransportConfig.newBuilder()
                        .setChannelPipelineCustomizer(pipeline -> admit(pipeline.channel()))
                        .build()));
        nodes = new Nodes(milo);
        nodes.startup();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a connection to close.
    private void admit(Channel connection) {
        connections.add(connection);
        connection.closeFuture().addListener(closed -> connections.remove(connection));
        if (connections.size() > Limits.CONNECTIONS) {
            connection.close();
        }
    }

    void start() throws InterruptedException, BindException {
        try {
            milo.startup().get();
        } catch (ExecutionException e) {
            throw new BindException("Address already in use");
        }
    }

    @Override
    public void close() throws IOException {
        try (certificates) {
            milo.shutdown().join();
            nodes.shutdown();
        }
    }
}
