package io.russet.systemtests.process;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The least that a cluster client does: it follows MOVED and ASK, and after a failure begins again at another node. */
public final class SlotClient implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final int MAX_REDIRECTIONS = 8;

    private final List<Integer> seeds;
    private final Map<Integer, RespClient> connections = new HashMap<>();
    private final Map<Integer, Integer> portsBySlot = new HashMap<>();
    private int failures;

    public SlotClient(List<GroupMember> seeds) {
        this(seeds.stream().mapToInt(GroupMember::port).toArray());
    }

    public SlotClient(int... seedPorts) {
        seeds = Arrays.stream(seedPorts).boxed().toList();
    }

    /** Sends a command without keys to the node that has last answered for this key. */
    public synchronized Resp callBeside(String key, Object... words) {
        try {
            return connection(lastPortFor(HashSlot.of(Bytes.utf8(key)))).call(words);
        } catch (UncheckedIOException e) {
            close();
            throw e;
        }
    }

    /** Throws unless a node has answered without an error. */
    public synchronized Resp call(String command, String key, Object... arguments) {
        Object[] words =
                Stream.concat(Stream.of(command, key), Stream.of(arguments)).toArray();
        int slot = HashSlot.of(Bytes.utf8(key));
        int port = lastPortFor(slot);
        try {
            Resp reply = connection(port).call(words);
            for (int i = 0;
                    i < MAX_REDIRECTIONS && reply.isError() && reply.text().matches("(MOVED|ASK) .*");
                    i++) {
                port = Integer.parseInt(reply.text().substring(reply.text().lastIndexOf(':') + 1));
                if (reply.text().startsWith("ASK")) {
                    connection(port).call("ASKING");
                } else {
                    portsBySlot.put(slot, port);
                }
                reply = connection(port).call(words);
            }
            if (reply.isError()) {
                throw new IllegalStateException(reply.text());
            }
            return reply;
        } catch (UncheckedIOException e) {
            failures++;
            close();
            throw e;
        }
    }

    @Override
    public synchronized void close() {
        connections.values().forEach(RespClient::close);
        connections.clear();
        portsBySlot.clear();
    }

    private int lastPortFor(int slot) {
        return portsBySlot.getOrDefault(slot, seeds.get(failures % seeds.size()));
    }

    private RespClient connection(int port) {
        return connections.computeIfAbsent(
                port,
                unused -> RespClient.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), TIMEOUT));
    }
}
