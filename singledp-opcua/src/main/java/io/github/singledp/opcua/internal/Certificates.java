// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.opcua.internal;

import io.github.singledp.internal.command.Refusal;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Period;
import java.util.HexFormat;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateFactory;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.CertificateStore;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.DefaultServerCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.FileBasedCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.FileBasedTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.KeyStoreCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;
import org.eclipse.milo.opcua.stack.core.security.TrustListManager;
import org.eclipse.milo.opcua.stack.core.util.DigestUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;
import org.jspecify.annotations.Nullable;

/** The server's key, and the clients that it trusts. */
final class Certificates implements AutoCloseable {
    /** The rights of its folder protect the key; a password beside it would add nothing. */
    private static final String PASSWORD = "singledp";

    final CertificateManager manager;
    final X509Certificate own;
    private final TrustListManager trusted;

    Certificates(@Nullable Path folder, Set<String> hostNames, Consumer<String> warnings) throws Exception {
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
            if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
        }
        CertificateStore keys = folder == null
                ? new MemoryCertificateStore()
                : KeyStoreCertificateStore.createAndInitialize(new KeyStoreCertificateStore.Settings(
                        folder.resolve("server.pfx"), PASSWORD::toCharArray, alias -> PASSWORD.toCharArray()));
        CertificateQuarantine rejected = folder == null
                ? new MemoryCertificateQuarantine()
                : FileBasedCertificateQuarantine.create(folder.resolve("rejected"));
        trusted = folder == null ? new MemoryTrustListManager() : FileBasedTrustListManager.createAndInitialize(folder);
        CertificateValidator usual =
                new DefaultServerCertificateValidator(trusted, Set.of(ValidationCheck.VALIDITY), rejected);
        CertificateValidator explaining = (chain, uri, names) -> {
            try {
                usual.validateCertificateChain(chain, uri, names);
            } catch (UaException e) {
                warnings.accept(explain(chain.get(0), folder));
                throw e;
            }
        };
        DefaultApplicationGroup group =
                DefaultApplicationGroup.createAndInitialize(trusted, keys, factory(hostNames), explaining);
        manager = new DefaultCertificateManager(rejected, group);
        own = group.getCertificateChain(NodeIds.RsaSha256ApplicationCertificateType)
                .orElseThrow()[0];
    }

    static String explain(X509Certificate client, @Nullable Path folder) {
        String refused = "refused the client " + Refusal.quote(client.getSubjectX500Principal());
        try {
            client.checkValidity();
        } catch (CertificateException e) {
            return refused
                    + ", whose certificate has expired or is not valid yet; renew it, or set this computer's clock";
        }
        if (folder == null) {
            return refused + "; without plant.store, no client can be trusted";
        }
        Path file = folder.resolve("rejected")
                .resolve(HexFormat.of().formatHex(DigestUtil.sha1(client.getSignature())) + ".der");
        return "%s. If it is yours, trust it with: mv '%s' '%s/'"
                .formatted(refused, file, folder.resolve("trusted/certs"));
    }

    private static CertificateFactory factory(Set<String> hostNames) {
        return new RsaSha256CertificateFactory() {
            @Override
            protected X509Certificate[] createRsaSha256CertificateChain(KeyPair keys) throws Exception {
                SelfSignedCertificateBuilder builder = new SelfSignedCertificateBuilder(keys)
                        .setCommonName("singledp")
                        .setValidityPeriod(Period.ofYears(30))
                        .setApplicationUri("urn:singledp:server:" + UUID.randomUUID());
                hostNames.forEach(name -> {
                    if (name.matches("[\\d.]+|.*:.*")) {
                        builder.addIpAddress(name);
                    } else {
                        builder.addDnsName(name);
                    }
                });
                return new X509Certificate[] {builder.build()};
            }
        };
    }

    @Override
    public void close() throws IOException {
        if (trusted instanceof Closeable watching) {
            watching.close();
        }
    }
}
