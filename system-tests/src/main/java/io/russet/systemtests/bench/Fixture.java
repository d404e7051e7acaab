package io.russet.systemtests.bench;

import io.russet.protocol.client.RespClient;

/** Prepares what a workload needs: the one key that it reads or drains, or its script. */
final class Fixture {
    static final String KEY = "collection";

    static final String LOCK_DIGEST = "ef0003feb500fc809b7fabb93e347f41739399a9";

    /** Takes a free lock and gives it back, in four calls. */
    private static final String LOCK_SCRIPT = """
            if redis.call('exists', KEYS[1]) == 0 then
              redis.call('hincrby', KEYS[1], ARGV[2], 1)
              redis.call('pexpire', KEYS[1], ARGV[1])
              return redis.call('del', KEYS[1])
            end
            return false
            """;

    private static final int BATCH = 100;
    private static final int GRID_SIDE = 100;

    /** About half a kilometre, so that a circle of 2 km holds some 50 places. */
    private static final double GRID_STEP_DEGREES = 0.005;

    private Fixture() {}

    static void fillList(RespClient client, long minLength) {
        Object[] push = ("RPUSH " + KEY + (" " + KeyShape.VALUE).repeat(BATCH)).split(" ", -1);
        long length = client.call("LLEN", KEY).number();
        while (length < minLength) {
            length = client.call(push).number();
        }
    }

    static void replaceWithUnreadStream(RespClient client, long minLength) {
        client.call("DEL", KEY);
        client.call("XGROUP", "CREATE", KEY, "group", "0", "MKSTREAM");
        for (long length = 0; length < minLength; length += BATCH) {
            for (int i = 0; i < BATCH; i++) {
                client.send("XADD", KEY, "*", "field", KeyShape.VALUE);
            }
            awaitReplies(client, BATCH);
        }
    }

    static void loadLockScript(RespClient client) {
        if (!client.call("SCRIPT", "LOAD", LOCK_SCRIPT).text().equals(LOCK_DIGEST)) {
            throw new IllegalStateException("The lock script has another digest");
        }
    }

    static void replaceWithBitmap(RespClient client, int bytes) {
        client.call("SET", KEY, KeyShape.VALUE.repeat(bytes / KeyShape.VALUE.length()));
    }

    /** Places in a square whose south-west corner is at 15 E, 37 N. */
    static void fillGrid(RespClient client) {
        for (int x = 0; x < GRID_SIDE; x++) {
            for (int y = 0; y < GRID_SIDE; y++) {
                client.send(
                        "GEOADD",
                        KEY,
                        "" + (15 + x * GRID_STEP_DEGREES),
                        "" + (37 + y * GRID_STEP_DEGREES),
                        x + ":" + y);
            }
            awaitReplies(client, GRID_SIDE);
        }
    }

    private static void awaitReplies(RespClient client, int count) {
        client.flush();
        for (int i = 0; i < count; i++) {
            if (client.read().isError()) {
                throw new IllegalStateException("The server refused to fill " + KEY);
            }
        }
    }
}
