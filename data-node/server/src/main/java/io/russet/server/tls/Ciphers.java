package io.russet.server.tls;

import io.netty.handler.ssl.CipherSuiteConverter;
import io.russet.protocol.config.ConfigException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses among the JDK's protocols and cipher suites by OpenSSL's names. What it cannot honour, it refuses. */
final class Ciphers {
    private static final Set<String> EVERY = Set.of("DEFAULT", "ALL", "HIGH");

    /** The JDK enables none of these, so there is nothing to take away. */
    private static final Set<String> WEAK = Set.of(
            "MEDIUM",
            "LOW",
            "EXPORT",
            "EXP",
            "NULL",
            "aNULL",
            "eNULL",
            "ADH",
            "MD5",
            "RC4",
            "DES",
            "3DES",
            "PSK",
            "SRP",
            "CAMELLIA",
            "SEED",
            "IDEA");

    private Ciphers() {}

    /** Those before TLS 1.2 are known, and never offered. */
    static String[] protocols(String words) {
        List<String> chosen = new ArrayList<>();
        for (String word : (words.isBlank() ? "TLSv1.2 TLSv1.3" : words)
                .strip()
                .toLowerCase(Locale.ROOT)
                .split(" +", -1)) {
            if (!word.matches("tlsv1(\\.[123])?")) {
                throw new ConfigException("tls-protocols: expected TLSv1.2, TLSv1.3 or both, not " + word);
            }
            if (word.endsWith("2") || word.endsWith("3")) {
                chosen.add("TLSv" + word.substring("tlsv".length()));
            }
        }
        if (chosen.isEmpty()) {
            throw new ConfigException("tls-protocols: Russet speaks only TLSv1.2 and TLSv1.3");
        }
        return chosen.toArray(String[]::new);
    }

    static String[] suites(String[] enabled, String forVersion12, String forVersion13) {
        Map<Boolean, List<String>> byAge =
                Arrays.stream(enabled).collect(Collectors.partitioningBy(suite -> suite.contains("_WITH_")));
        return Stream.of(
                        choose(byAge.getOrDefault(false, List.of()), forVersion13, "tls-ciphersuites"),
                        choose(byAge.getOrDefault(true, List.of()), forVersion12, "tls-ciphers"))
                .flatMap(Set::stream)
                .toArray(String[]::new);
    }

    private static Set<String> choose(List<String> available, String list, String directive) {
        Set<String> chosen = new LinkedHashSet<>();
        Set<String> banned = new HashSet<>();
        for (String word : (list.isBlank() ? "DEFAULT" : list).strip().split("[:, ]+", -1)) {
            boolean removes = word.startsWith("!") || word.startsWith("-");
            String name = removes ? word.substring(1) : word;
            if (WEAK.contains(name) || name.equals("@STRENGTH")) {
                continue;
            }
            String suite = name.startsWith("TLS_") ? name : CipherSuiteConverter.toJava(name, "TLS");
            if (suite == null && !EVERY.contains(name)) {
                throw new ConfigException(directive + ": " + word + " is not supported; name the suites one by one");
            }
            (removes ? banned : chosen)
                    .addAll(
                            EVERY.contains(name)
                                    ? available
                                    : available.stream()
                                            .filter(one -> one.equals(suite))
                                            .toList());
        }
        chosen.removeAll(banned);
        if (chosen.isEmpty()) {
            throw new ConfigException(directive + " leaves no cipher suite that this Java has enabled");
        }
        return chosen;
    }
}
