package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Shown;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** One line of {@code CLIENT LIST}. */
@Schema(name = "Client")
public record ClientRow(
        String node,
        long id,
        String address,
        String name,
        String user,
        String library,
        String flags,
        long db,
        long ageSeconds,
        long idleSeconds,
        long memoryBytes,
        String lastCommand) {

    /** Those that hold the most memory. */
    public static List<ClientRow> read(String node, Session session, int limit) {
        return ((Resp.Bulk) session.call("CLIENT", "LIST"))
                .bytes()
                .toString()
                .lines()
                .map(line -> parse(node, line))
                .sorted(order())
                .limit(limit)
                .toList();
    }

    public static Comparator<ClientRow> order() {
        return Comparator.comparingLong(ClientRow::memoryBytes).reversed();
    }

    private static ClientRow parse(String node, String line) {
        Map<String, String> row = new HashMap<>();
        for (String pair : line.split(" ", -1)) {
            int equals = pair.indexOf('=');
            row.putIfAbsent(
                    pair.substring(0, Math.max(0, equals)), Shown.bytes(Bytes.latin1(pair.substring(equals + 1))));
        }
        Function<String, String> text = name -> row.getOrDefault(name, "");
        return new ClientRow(
                node,
                Info.numberIn(row, "id"),
                text.apply("addr"),
                text.apply("name"),
                text.apply("user"),
                (text.apply("lib-name") + " " + text.apply("lib-ver")).strip(),
                text.apply("flags"),
                Info.numberIn(row, "db"),
                Info.numberIn(row, "age"),
                Info.numberIn(row, "idle"),
                Info.numberIn(row, "tot-mem"),
                text.apply("cmd"));
    }
}
