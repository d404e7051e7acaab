package io.russet.server.observe;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.config.Config;
import io.russet.server.config.MonitoringDirectives;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** The latest commands that took longer than {@code slowlog-log-slower-than}, newest first. */
public final class SlowLog {
    private static final int MAX_WORDS = 32;
    private static final int MAX_WORD_BYTES = 128;
    private static final long MAX_ENTRIES = 65_536;

    private final Config config;
    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private long nextId;

    public record Entry(long id, long unixSeconds, long micros, List<Bytes> words, String address, String clientName) {}

    SlowLog(Config config) {
        this.config = config;
    }

    public int size() {
        return entries.size();
    }

    public List<Entry> newest(long count) {
        return entries.stream().limit(count).toList();
    }

    public void clear() {
        entries.clear();
    }

    void add(Client client, List<Bytes> request, long micros, long unixMs) {
        List<Bytes> words = new ArrayList<>();
        int kept = request.size() > MAX_WORDS ? MAX_WORDS - 1 : request.size();
        for (Bytes word : request.subList(0, kept)) {
            words.add(
                    word.length() <= MAX_WORD_BYTES
                            ? word.copy()
                            : Bytes.latin1(word.slice(0, MAX_WORD_BYTES) + "... (" + (word.length() - MAX_WORD_BYTES)
                                    + " more bytes)"));
        }
        if (kept < request.size()) {
            words.add(Bytes.latin1("... (" + (request.size() - kept) + " more arguments)"));
        }
        entries.addFirst(new Entry(
                nextId++,
                unixMs / 1000,
                micros,
                words,
                ClientDescription.address(client.link.remoteAddress()),
                client.name));
        while (entries.size() > Math.min(MAX_ENTRIES, config.get(MonitoringDirectives.SLOWLOG_MAX_LEN))) {
            entries.removeLast();
        }
    }
}
