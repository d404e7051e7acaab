package io.russet.admin.security;

import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Slows guessing. After a few wrong passwords for one user from one address, or many for any, that address waits before each further try: a second
 * at first, and twice as long each time. Others are not held up, so nobody can lock a user out. For one thread.
 */
final class Throttle {
    private static final int FREE_FOR_A_USER = 5;
    private static final int FREE_FOR_AN_ADDRESS = 50;
    private static final int MAX_DOUBLINGS = 8;
    private static final Duration FORGIVEN_AFTER = Duration.ofMinutes(30);
    private static final int MAX_REMEMBERED = 20_000;
    private static final int MAX_NAME_CHARS = 64;

    /** An IPv6 site has all addresses that begin alike. */
    private static final int SITE_BYTES = 8;

    private final InstantSource clock;
    private final Map<String, Failures> failures = new LinkedHashMap<>();

    private record Failures(int count, Instant last) {}

    Throttle(InstantSource clock) {
        this.clock = clock;
    }

    /** Zero if it may try now. */
    Duration waitOf(InetAddress address, String user) {
        return Collections.max(List.of(
                Duration.ZERO,
                waitOf(keyOf(address, user), FREE_FOR_A_USER),
                waitOf(keyOf(address), FREE_FOR_AN_ADDRESS)));
    }

    void failed(InetAddress address, String user) {
        for (String key : List.of(keyOf(address, user), keyOf(address))) {
            Failures old = failures.remove(key);
            boolean forgiven = old == null || old.last.plus(FORGIVEN_AFTER).isBefore(clock.instant());
            failures.put(key, new Failures(old == null || forgiven ? 1 : old.count + 1, clock.instant()));
            if (failures.size() > MAX_REMEMBERED) {
                failures.remove(failures.keySet().iterator().next());
            }
        }
    }

    private Duration waitOf(String key, int free) {
        Failures past = failures.get(key);
        return past == null || past.count < free
                ? Duration.ZERO
                : Duration.between(
                        clock.instant(), past.last.plusSeconds(1L << Math.min(MAX_DOUBLINGS, past.count - free)));
    }

    private static String keyOf(InetAddress address, String user) {
        return keyOf(address) + " " + user.substring(0, Math.min(MAX_NAME_CHARS, user.length()));
    }

    private static String keyOf(InetAddress address) {
        byte[] bytes = address.getAddress();
        return HexFormat.of().formatHex(bytes, 0, Math.min(SITE_BYTES, bytes.length));
    }
}
