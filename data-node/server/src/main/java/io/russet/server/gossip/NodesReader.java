package io.russet.server.gossip;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.FileText;
import io.russet.protocol.number.Integers;
import io.russet.server.bus.Claim;
import io.russet.server.bus.Endpoint;
import io.russet.server.bus.NodeFlag;
import io.russet.server.bus.PacketReader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code nodes.conf} of Redis 3 to 7.2. Whatever is wrong with it throws a {@link ConfigException} that names the line. */
public final class NodesReader {
    private static final int FIXED_WORDS = 8;
    private static final Pattern ADDRESS = Pattern.compile("([^@]*):([0-9]+)(?:@([0-9]+))?");
    private static final Pattern OPEN_SLOT = Pattern.compile("\\[([0-9]+)-([<>])-(.*)]");

    private final String source;
    private final boolean tls;
    private final Map<String, NodeLine> nodes = new LinkedHashMap<>();
    private final Map<Integer, String> migrating = new TreeMap<>();
    private final Map<Integer, String> importing = new TreeMap<>();
    private final BitSet assigned = new BitSet();
    private final Map<String, Long> variables = new HashMap<>();
    private int number;
    private boolean hasMyself;

    private NodesReader(String source, boolean tls) {
        this.source = source;
        this.tls = tls;
    }

    /** {@code tls} is whether the bus speaks it. A blank file is that of a new node. */
    public static NodesFile read(String source, byte[] content, boolean tls) {
        return new NodesReader(source, tls).file(FileText.plainLines(source, content));
    }

    private NodesFile file(List<String> lines) {
        for (int i = 0; i < lines.size(); i++) {
            if (!lines.get(i).isBlank()) {
                number = i + 1;
                line(List.of(lines.get(i).strip().split("\\s+", -1)));
            }
        }
        if (number == 0) {
            return NodesFile.EMPTY;
        }
        require(hasMyself, "no line up to here is flagged 'myself'");
        // Without it the node could vote twice in an epoch.
        require(
                variables.keySet().containsAll(List.of("currentepoch", "lastvoteepoch")),
                "the file ends without 'vars currentEpoch N lastVoteEpoch N'");
        return new NodesFile(
                List.copyOf(nodes.values()),
                migrating,
                importing,
                variables.getOrDefault("currentepoch", 0L),
                variables.getOrDefault("lastvoteepoch", 0L));
    }

    private void line(List<String> words) {
        if (words.get(0).equalsIgnoreCase("vars")) {
            require(words.size() % 2 == 1, "expected names and numbers after 'vars'");
            for (int i = 1; i < words.size(); i += 2) {
                variables.put(lower(words.get(i)), number(words.get(i + 1), Claim.MAX_EPOCH, "an epoch"));
            }
            return;
        }
        require(words.size() >= FIXED_WORDS, "expected id, address, flags, primary, two times, epoch and link state");
        NodeLine node = node(words);
        require(nodes.put(node.id(), node) == null, "the node " + node.id() + " is listed twice");
        require(!(hasMyself && node.is(NodeFlag.MYSELF)), "a second node is flagged 'myself'");
        require(!node.id().equals(node.primaryId()), "the node follows itself");
        require(node.slots().isEmpty() || !node.is(NodeFlag.REPLICA), "a replica cannot have slots");
        hasMyself |= node.is(NodeFlag.MYSELF);
    }

    private NodeLine node(List<String> words) {
        List<String> parts = List.of(words.get(1).split(",", -1));
        Map<String, String> fields = new HashMap<>();
        for (String field : parts.subList(Math.min(2, parts.size()), parts.size())) {
            int sign = field.indexOf('=');
            require(sign > 0, "expected name=value, not " + quote(field));
            fields.put(lower(field.substring(0, sign)), field.substring(sign + 1));
        }
        String hostname = parts.size() > 1 ? parts.get(1) : "";
        require(PacketReader.isHostname(hostname), "expected a host name, not " + quote(hostname));
        return new NodeLine(
                id(words.get(0)),
                endpoint(parts.get(0), fields),
                hostname,
                PacketReader.plainName(fields.getOrDefault("nodename", "")),
                fields.containsKey("shard-id") ? id(fields.get("shard-id")) : "",
                flags(words.get(2)),
                words.get(3).equals("-") ? null : id(words.get(3)),
                number(words.get(4), Long.MAX_VALUE, "a time"),
                number(words.get(5), Long.MAX_VALUE, "a time"),
                number(words.get(6), Claim.MAX_EPOCH, "an epoch"),
                words.get(7).equalsIgnoreCase("connected"),
                slots(words.subList(FIXED_WORDS, words.size())));
    }

    /** A field names the kind of port that the address does not have. */
    private Endpoint endpoint(String address, Map<String, String> fields) {
        Matcher parts = ADDRESS.matcher(address);
        require(parts.matches() && Endpoint.isIp(parts.group(1)), "expected ip:port@bus-port, not " + quote(address));
        int port = port(parts.group(2));
        int busPort = parts.group(3) == null
                ? Math.min(Endpoint.MAX_PORT, port + Endpoint.BUS_PORT_OFFSET)
                : port(parts.group(3));
        boolean namesTls = fields.containsKey("tcp-port") || (tls && !fields.containsKey("tls-port"));
        return Endpoint.of(
                parts.group(1),
                port,
                port(fields.getOrDefault(namesTls ? "tcp-port" : "tls-port", "0")),
                busPort,
                namesTls);
    }

    private int flags(String list) {
        int flags = 0;
        for (String word : lower(list).split(",", -1)) {
            int flag = Arrays.stream(NodeFlag.values())
                    .mapToInt(known -> known.when(known.word.equals(word)))
                    .sum();
            require(flag != 0 || word.equals("noflags"), "unknown flag " + quote(word));
            flags |= flag;
        }
        return flags;
    }

    private SlotSet slots(List<String> words) {
        BitSet slots = new BitSet();
        for (String word : words) {
            Matcher open = OPEN_SLOT.matcher(word);
            if (open.matches()) {
                (open.group(2).equals(">") ? migrating : importing).put(slot(open.group(1)), id(open.group(3)));
                continue;
            }
            int dash = word.indexOf('-');
            int first = slot(dash < 0 ? word : word.substring(0, dash));
            int last = dash < 0 ? first : slot(word.substring(dash + 1));
            require(first <= last, "the range " + quote(word) + " runs backwards");
            require(assigned.get(first, last + 1).isEmpty(), "a slot in " + quote(word) + " has an owner already");
            slots.set(first, last + 1);
            assigned.set(first, last + 1);
        }
        return SlotSet.of(slots);
    }

    private int slot(String word) {
        return (int) number(word, HashSlot.COUNT - 1, "a slot from 0 to 16383");
    }

    private int port(String word) {
        return (int) number(word, Endpoint.MAX_PORT, "a port");
    }

    private long number(String word, long max, String kind) {
        long value = Integers.parse(Bytes.latin1(word));
        require(value >= 0 && value <= max, "expected " + kind + ", not " + quote(word));
        return value;
    }

    private String id(String word) {
        require(Claim.isId(word), "expected an id of 40 letters and digits, not " + quote(word));
        return lower(word);
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    private static String quote(String text) {
        return "'" + text.substring(0, Math.min(text.length(), 60)).replaceAll("[^ -~]", "?") + "'";
    }

    private void require(boolean condition, String fault) {
        if (!condition) {
            throw new ConfigException(
                    source + ":" + number + ": " + fault + ". Restore the file, or remove it to start as a new node");
        }
    }
}
