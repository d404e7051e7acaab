package io.russet.sentinel.link;

import io.netty.util.NetUtil;
import io.russet.server.system.Workers;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Resolves names on workers, so that a slow name server holds up only the members that it is asked about. A name has one lookup
 * at a time, and nothing is cached. It belongs to the command thread.
 */
final class Resolver {
    private static final int MAX_LOOKUPS = 256;

    private final Workers workers;
    private final Map<String, Map<Long, Consumer<List<InetAddress>>>> lookups = new HashMap<>();

    Resolver(Workers workers) {
        this.workers = workers;
    }

    /** The listener gets no addresses if there are none. */
    void resolve(long link, String host, Consumer<List<InetAddress>> listener) {
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
        if (literal != null) {
            listener.accept(List.of(literal));
        } else if (lookups.containsKey(host)) {
            lookups.get(host).put(link, listener);
        } else if (lookups.size() == MAX_LOOKUPS) {
            listener.accept(List.of());
        } else {
            Map<Long, Consumer<List<InetAddress>>> waiting = new LinkedHashMap<>(Map.of(link, listener));
            lookups.put(host, waiting);
            workers.start("resolve", () -> {
                List<InetAddress> found = lookUp(host);
                workers.tell(() -> {
                    lookups.remove(host);
                    waiting.values().forEach(waiter -> waiter.accept(found));
                });
            });
        }
    }

    void cancel(long link) {
        lookups.values().forEach(waiting -> waiting.remove(link));
    }

    private static List<InetAddress> lookUp(String host) {
        try {
            return List.of(InetAddress.getAllByName(host));
        } catch (UnknownHostException e) {
            return List.of();
        }
    }
}
