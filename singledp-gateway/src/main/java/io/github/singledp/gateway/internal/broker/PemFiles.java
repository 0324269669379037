// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import io.github.singledp.dp.internal.TextDecoding;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** Certificates and a key as openssl writes them. Each name is a path, or empty. The prefix is that of their settings. */
public record PemFiles(String prefix, String caFile, String certFile, String keyFile) {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END", Pattern.DOTALL);
    private static final int MOST_BYTES = 4 << 20;
    private static final char[] NO_PASSWORD = {};
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final byte[] VERSION_0 = {0x02, 1, 0};

    /** By the algorithm of a key, a signature with which to try it. */
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    public static PemFiles of(Settings settings) {
        return new PemFiles(
                "mqtt.",
                settings.get(Setting.CA_FILE),
                settings.get(Setting.CERT_FILE),
                settings.get(Setting.KEY_FILE));
    }

    public boolean areGiven() {
        return !(caFile + certFile + keyFile).isEmpty();
    }

    /** Reads the files anew, so that a renewed certificate needs no restart. */
    SSLSocketFactory socketFactory() throws IOException {
        return context().getSocketFactory();
    }

    public SSLContext context() throws IOException {
        if (certFile.isEmpty() && !keyFile.isEmpty()) {
            throw new IOException(prefix + "keyFile needs its certificate; name that in " + prefix + "certFile");
        }
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(certFile.isEmpty() ? null : identity(), caFile.isEmpty() ? null : trust(), null);
            return context;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(
                    "the key in " + keySource() + " cannot be used (" + e.getMessage() + "); check that it belongs to "
                            + prefix + "certFile",
                    e);
        }
    }

    private TrustManager[] trust() throws IOException, GeneralSecurityException {
        KeyStore store = emptyStore();
        for (Certificate certificate : certificates(prefix + "caFile", caFile)) {
            store.setCertificateEntry("ca" + store.size(), certificate);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    private KeyManager[] identity() throws IOException, GeneralSecurityException {
        List<Certificate> chain = certificates(prefix + "certFile", certFile);
        KeyStore store = emptyStore();
        store.setKeyEntry("client", key(chain.get(0).getPublicKey()), NO_PASSWORD, chain.toArray(Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, NO_PASSWORD);
        return factory.getKeyManagers();
    }

    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    private static List<Certificate> certificates(String setting, String file) throws IOException {
        List<Certificate> found = new ArrayList<>();
        try {
            for (MatchResult block : blocks(setting, file, "CERTIFICATE")) {
                found.add(CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(bytesOf(block))));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(
                    setting + "=" + file + " holds a damaged certificate (" + e.getMessage() + "); copy it anew", e);
        }
        return found;
    }

    private String keySource() {
        return keyFile.isEmpty() ? certFile : keyFile;
    }

    private PrivateKey key(PublicKey certified) throws IOException, GeneralSecurityException {
        MatchResult block =
                blocks(prefix + "keyFile", keySource(), "PRIVATE KEY").get(0);
        if (block.group().contains("ENCRYPTED")) {
            throw new IOException("the key in " + keySource()
                    + " has a passphrase; remove that with 'openssl pkey -in FILE -out NEW_FILE'");
        }
        // The older forms hold the bare key. PKCS #8 adds its algorithm, which the certificate has too.
        byte[] pkcs8 = block.group(1).equals("PRIVATE KEY")
                ? bytesOf(block)
                : der(SEQUENCE, VERSION_0, algorithmOf(certified), der(OCTET_STRING, bytesOf(block)));
        PrivateKey key =
                KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
        requirePair(key, certified);
        return key;
    }

    private static void requirePair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        String algorithm = SIGNATURES.get(certified.getAlgorithm());
        if (algorithm != null) {
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(key);
            signature.update(VERSION_0);
            byte[] signed = signature.sign();
            signature.initVerify(certified);
            signature.update(VERSION_0);
            if (!signature.verify(signed)) {
                throw new GeneralSecurityException("it is the key of another certificate");
            }
        }
    }

    /** The first element of the encoded public key. */
    private static byte[] algorithmOf(PublicKey key) {
        byte[] encoded = key.getEncoded();
        int start = 2 + (encoded[1] < 0 ? encoded[1] & 0x7F : 0);
        return Arrays.copyOfRange(encoded, start, start + 2 + encoded[start + 1]);
    }

    private static byte[] der(int tag, byte[]... parts) {
        int length = Stream.of(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        int lengthBytes = length < 0x80 ? 0 : length < 0x100 ? 1 : 2;
        out.write(lengthBytes == 0 ? length : 0x80 + lengthBytes);
        IntStream.range(0, lengthBytes).forEach(at -> out.write(length >> (8 * (lengthBytes - 1 - at))));
        Stream.of(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    /** At least one. Text between the blocks is ignored. */
    private static List<MatchResult> blocks(String setting, String file, String kind) throws IOException {
        String text;
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            text = TextDecoding.decode(in.readNBytes(MOST_BYTES));
        } catch (IOException e) {
            throw new IOException(setting + "=" + file + " cannot be read (" + e + "); check its path and rights", e);
        }
        List<MatchResult> found = BLOCK.matcher(text)
                .results()
                .filter(block -> block.group(1).endsWith(kind))
                .toList();
        if (found.isEmpty()) {
            throw new IOException(
                    file + " has no line '-----BEGIN " + kind + "-----'; name a PEM file that has one in " + setting);
        }
        return found;
    }

    private static byte[] bytesOf(MatchResult block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }
}
