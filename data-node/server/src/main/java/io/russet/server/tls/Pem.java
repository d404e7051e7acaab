package io.russet.server.tls;

import io.russet.protocol.config.FileText;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.KeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Reads certificates and private keys as OpenSSL writes them. */
final class Pem {
    private static final int MAX_FILE_BYTES = 16 << 20;
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);

    private static final int DER_SEQUENCE = 0x30;
    private static final int DER_OCTETS = 0x04;
    private static final String DER_VERSION_0 = "020100";

    private Pem() {}

    static List<Certificate> certificates(Path file) throws IOException, GeneralSecurityException {
        List<Certificate> certificates = new ArrayList<>();
        for (MatchResult block : blocks(file, "CERTIFICATE")) {
            certificates.add(CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(content(block))));
        }
        return certificates;
    }

    /** The key must be the other half of the public one, which also tells its algorithm. */
    static PrivateKey privateKey(Path file, String password, PublicKey partner)
            throws IOException, GeneralSecurityException {
        List<MatchResult> blocks = blocks(file, "PRIVATE KEY");
        if (blocks.isEmpty()) {
            throw new IOException("it holds no private key in PEM form");
        }
        MatchResult block = blocks.get(0);
        if (block.group(2).contains("Proc-Type")) {
            throw new IOException("its encryption is OpenSSL's old one; convert it with 'openssl pkcs8 -topk8'");
        }
        KeySpec spec = switch (block.group(1)) {
            case "PRIVATE KEY" -> new PKCS8EncodedKeySpec(content(block));
            case "ENCRYPTED PRIVATE KEY" -> decrypt(content(block), password);
            default -> new PKCS8EncodedKeySpec(wrap(content(block), partner));
        };
        try {
            PrivateKey key = KeyFactory.getInstance(partner.getAlgorithm()).generatePrivate(spec);
            requirePair(key, partner);
            return key;
        } catch (InvalidKeySpecException | SignatureException e) {
            throw new IOException("the key is damaged, or does not belong to the certificate", e);
        }
    }

    private static KeySpec decrypt(byte[] content, String password) throws IOException, GeneralSecurityException {
        EncryptedPrivateKeyInfo info = new EncryptedPrivateKeyInfo(content);
        // The parameters of PBES2 give the name of the whole scheme.
        String scheme = info.getAlgName().startsWith("PBEWith")
                ? info.getAlgName()
                : info.getAlgParameters().toString();
        Cipher cipher = Cipher.getInstance(scheme);
        cipher.init(
                Cipher.DECRYPT_MODE,
                SecretKeyFactory.getInstance(scheme).generateSecret(new PBEKeySpec(password.toCharArray())),
                info.getAlgParameters());
        try {
            return info.getKeySpec(cipher);
        } catch (InvalidKeySpecException e) {
            throw new IOException("it is encrypted, and the password is wrong or missing", e);
        }
    }

    /** Puts a bare RSA or EC key into PKCS #8, under the algorithm that opens the public key's own encoding. */
    private static byte[] wrap(byte[] bare, PublicKey partner) {
        byte[] encoded = partner.getEncoded();
        int start = 2 + (encoded[1] < 0 ? encoded[1] & 0x7f : 0);
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        body.writeBytes(HexFormat.of().parseHex(DER_VERSION_0));
        body.write(encoded, start, 2 + encoded[start + 1]);
        body.writeBytes(der(DER_OCTETS, bare));
        return der(DER_SEQUENCE, body.toByteArray());
    }

    private static byte[] der(int tag, byte[] content) {
        byte[] length = BigInteger.valueOf(content.length).toByteArray();
        int zeros = length.length > 1 && length[0] == 0 ? 1 : 0;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (content.length > 0x7f) {
            out.write(0x80 | (length.length - zeros));
        }
        out.write(length, zeros, length.length - zeros);
        out.writeBytes(content);
        return out.toByteArray();
    }

    private static void requirePair(PrivateKey key, PublicKey partner) throws IOException, GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update(partner.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(partner);
        signature.update(partner.getEncoded());
        if (!signature.verify(signed)) {
            throw new IOException("the key does not belong to the certificate");
        }
    }

    private static List<MatchResult> blocks(Path file, String labelEnd) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String text = FileText.decode(file.toString(), in.readNBytes(MAX_FILE_BYTES));
            return BLOCK.matcher(text)
                    .results()
                    .filter(block -> block.group(1).endsWith(labelEnd))
                    .toList();
        }
    }

    private static byte[] content(MatchResult block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }
}
