package io.russet.admin.install;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.russet.service.kubernetes.KubernetesApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Makes a deployment's passwords once, where it runs, so that nothing that is rendered or committed holds one. The components are its
 * properties.
 *
 * @param password for clients, or empty for a random one
 * @param adminPassword likewise
 */
record PasswordMaker(
        @Nullable Path dir,
        @DefaultValue("") String secret,
        @DefaultValue("") String password,
        @DefaultValue("") String adminPassword) {
    private static final int RANDOM_BYTES = 20;

    void run(Consumer<String> say) throws IOException {
        if ((dir == null) == secret.isEmpty()) {
            throw new IllegalArgumentException("expected either --russet.dir or --russet.secret");
        }
        Map<String, String> given =
                new TreeMap<>(Map.of("password", password, "member-password", "", "admin-password", adminPassword));
        if (dir == null) {
            createSecret(given, say);
        } else {
            writeFiles(dir, given, say);
        }
    }

    @Override
    public String toString() {
        return "the maker of passwords";
    }

    /** It may only create, so it can neither read nor replace a Secret. */
    private void createSecret(Map<String, String> given, Consumer<String> say) throws IOException {
        Map<String, String> data = new TreeMap<>();
        given.forEach((key, value) ->
                data.put(key, Base64.getEncoder().encodeToString(orRandom(value).getBytes(UTF_8))));
        try {
            KubernetesApi.ofThisPod()
                    .create(
                            "v1",
                            "secrets",
                            Map.of(
                                    "apiVersion",
                                    "v1",
                                    "kind",
                                    "Secret",
                                    "metadata",
                                    Map.of("name", secret),
                                    "data",
                                    data));
            say.accept("Made the Secret " + secret);
        } catch (KubernetesApi.Refused e) {
            if (!e.isConflict()) {
                throw e;
            }
            say.accept("The Secret " + secret + " exists, and stays as it is");
        }
    }

    private static void writeFiles(Path dir, Map<String, String> given, Consumer<String> say) throws IOException {
        Files.createDirectories(dir);
        for (Map.Entry<String, String> entry : given.entrySet()) {
            Path file = dir.resolve(entry.getKey());
            if (!entry.getValue().isEmpty() || !Files.exists(file)) {
                // Only its owner can read a temporary file. Nodes may be watching, so it appears whole.
                Path draft = Files.createTempFile(dir, ".", "");
                Files.writeString(
                        draft, orRandom(entry.getValue()) + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                say.accept("Wrote " + file);
            }
        }
    }

    private static String orRandom(String given) {
        byte[] bytes = new byte[RANDOM_BYTES];
        new SecureRandom().nextBytes(bytes);
        return given.isEmpty() ? HexFormat.of().formatHex(bytes) : given;
    }
}
