package io.russet.admin.peers;

import java.util.List;
import java.util.stream.Collectors;

/** A node, Sentinel or coordinator that an answer lacks, and why. */
public record Missing(String name, String reason) {
    public static Missing of(String name, Throwable failure) {
        return new Missing(name, String.valueOf(failure.getMessage()));
    }

    public static String sentence(List<Missing> missing) {
        return missing.stream()
                .limit(8)
                .map(each -> each.name + ": " + each.reason)
                .collect(Collectors.joining("; "));
    }
}
