package io.russet.server.command;

import io.russet.protocol.acl.Needs;
import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the keys in a request that has the right number of arguments. */
public final class RequestKeys {
    /** With what the request does to it. */
    public record Key(Bytes name, KeyUse use) {}

    private RequestKeys() {}

    /** Null if the arguments do not fit, which the command itself will then say. */
    public static @Nullable List<Key> find(Command command, List<Bytes> request) {
        List<Key> keys = new ArrayList<>();
        for (KeySpec spec : command.keys()) {
            if (spec instanceof KeySpec.AfterKeyword list && list.finder().applyAsInt(request) > 0) {
                keys.clear();
            }
            KeyUse use = spec.use().in(request);
            if (!spec.locate(request, index -> keys.add(new Key(request.get(index), use)))) {
                return null;
            }
        }
        return keys;
    }

    /** Without shard channels, and empty if the arguments do not fit. */
    public static List<Key> of(Command command, List<Bytes> request) {
        List<Key> keys = find(command, request);
        if (keys == null) {
            return List.of();
        }
        keys.removeIf(key -> key.use == KeyUse.ROUTE);
        return keys;
    }

    /** What a user must be allowed for the request. */
    public static Needs needs(Command command, List<Bytes> request) {
        List<Needs.Key> keys = new ArrayList<>();
        for (Key key : of(command, request)) {
            keys.add(new Needs.Key(key.name, key.use.readsContent(), key.use.writesContent()));
        }
        List<Bytes> channels = switch (command.fullName()) {
            case "publish", "spublish" -> request.subList(1, 2);
            case "subscribe", "ssubscribe", "psubscribe" -> request.subList(1, request.size());
            default -> List.of();
        };
        return new Needs(
                command.fullName(),
                request.size() > 1 ? request.get(1) : null,
                keys,
                channels,
                command.fullName().equals("psubscribe"));
    }
}
