package io.russet.protocol.client;

import io.russet.protocol.bytes.SlotSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One node's answer to {@code CLUSTER NODES}, without the handshakes.
 *
 * @param migrating for each slot that it is sending key by key, the target's id
 * @param importing likewise, the source's
 */
public record View(Line me, Map<String, Line> lines, Map<Integer, String> migrating, Map<Integer, String> importing) {
    private static final Pattern ENDPOINT = Pattern.compile("(.*?):(\\d+)@(\\d+)(,.*)?");
    private static final Pattern OPEN = Pattern.compile("\\[(\\d+)-([<>])-(\\w+)]");
    private static final int FIRST_SLOT_WORD = 8;

    /**
     * What it says of one node.
     *
     * @param ip empty if it is not known
     * @param primaryId null on a primary
     * @param failed it has failed, or another node answers at its address
     */
    public record Line(
            String id,
            String ip,
            int port,
            int busPort,
            @Nullable String primaryId,
            boolean failed,
            SlotSet slots) {}

    /** Throws an {@link IllegalArgumentException} if it cannot be read. */
    public static View parse(String text) {
        Map<String, Line> lines = new LinkedHashMap<>();
        Map<Integer, String> migrating = new HashMap<>();
        Map<Integer, String> importing = new HashMap<>();
        Line me = null;
        for (String row : text.lines().toList()) {
            List<String> words = List.of(row.split(" ", -1));
            Matcher endpoint = ENDPOINT.matcher(words.size() < FIRST_SLOT_WORD ? "" : words.get(1));
            if (!endpoint.matches()) {
                throw unreadable();
            }
            List<String> flags = List.of(words.get(2).split(",", -1));
            List<String> ranges = new ArrayList<>();
            for (String word : words.subList(FIRST_SLOT_WORD, words.size())) {
                Matcher open = OPEN.matcher(word);
                if (open.matches()) {
                    (open.group(2).equals(">") ? migrating : importing)
                            .put(Integer.parseInt(open.group(1)), open.group(3));
                } else {
                    ranges.add(word);
                }
            }
            Line line = new Line(
                    words.get(0),
                    endpoint.group(1),
                    Integer.parseInt(endpoint.group(2)),
                    Integer.parseInt(endpoint.group(3)),
                    flags.contains("slave") ? words.get(3) : null,
                    flags.contains("fail") || flags.contains("noaddr"),
                    SlotSet.parse(String.join(",", ranges)));
            if (!flags.contains("handshake")) {
                lines.put(line.id, line);
            }
            me = flags.contains("myself") ? line : me;
        }
        if (me == null) {
            throw unreadable();
        }
        return new View(me, lines, migrating, importing);
    }

    /** Whether it knows no other node and has no slots. */
    public boolean isBlank() {
        return lines.size() == 1 && me.slots.isEmpty();
    }

    public SlotSet openSlots() {
        BitSet open = new BitSet();
        migrating.keySet().forEach(open::set);
        importing.keySet().forEach(open::set);
        return SlotSet.of(open);
    }

    public boolean knows(String id) {
        return lines.containsKey(id);
    }

    /** For each node that has slots, those. */
    public Map<String, SlotSet> owners() {
        return lines.values().stream()
                .filter(line -> !line.slots.isEmpty())
                .collect(Collectors.toMap(Line::id, Line::slots));
    }

    /** The address by which other nodes reach it, given that by which it was asked. */
    public String ownIp(String askedAt) {
        return me.ip.isEmpty() ? Addresses.parse(askedAt).getHostString() : me.ip;
    }

    private static IllegalArgumentException unreadable() {
        return new IllegalArgumentException("an answer to CLUSTER NODES cannot be read");
    }
}
