package org.adit.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.jspecify.annotations.Nullable;

/** The client's side of TLS, which verifies the server's certificate and its host name. */
final class Tls {
    private static final Pattern CERTIFICATE =
            Pattern.compile("-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----");

    private Tls() {}

    /** Trusts the certificates of a PEM file, or those of the JDK. */
    static SSLSocketFactory trusting(@Nullable Path certificates) {
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(certificates == null ? null : read(certificates));
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (IOException | GeneralSecurityException e) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, "cannot read certificates from " + certificates + "; name a PEM file", e);
        }
    }

    private static KeyStore read(Path certificates) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        // The file may hold a key too, which the factory would not pass over.
        Matcher blocks = CERTIFICATE.matcher(Files.readString(certificates, ISO_8859_1));
        while (blocks.find()) {
            store.setCertificateEntry(
                    "trusted-" + store.size(),
                    CertificateFactory.getInstance("X.509")
                            .generateCertificate(
                                    new ByteArrayInputStream(blocks.group().getBytes(ISO_8859_1))));
        }
        if (store.size() == 0) {
            throw new CertificateException("no certificate");
        }
        return store;
    }

    /** Returns once the server is verified. */
    static Socket over(Socket connection, SSLSocketFactory factory, ClientOptions server) throws IOException {
        SSLSocket socket = (SSLSocket) factory.createSocket(connection, server.host(), server.port(), false);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }
}
