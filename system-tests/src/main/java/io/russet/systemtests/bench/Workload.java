package io.russet.systemtests.bench;

import io.russet.protocol.client.RespClient;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The rows of the speed section.  */
enum Workload implements Load {
    SET("SET", 16, "SET key:__rand_int__ " + KeyShape.VALUE),
    GET("GET", 16, "GET key:__rand_int__"),
    SET_UNPIPELINED("SET", 1, "SET key:__rand_int__ " + KeyShape.VALUE),
    GET_UNPIPELINED("GET", 1, "GET key:__rand_int__"),
    MSET("MSET of 10", 16, "MSET" + (" key:__rand_int__ " + KeyShape.VALUE).repeat(10)),
    LPUSH("LPUSH", 16, "LPUSH collection " + KeyShape.VALUE),
    LPOP("LPOP", 16, "LPOP collection"),
    LRANGE_100("LRANGE_100", 16, "LRANGE collection 0 99"),
    SADD("SADD", 16, "SADD collection element:__rand_int__"),
    HSET("HSET", 16, "HSET collection element:__rand_int__ " + KeyShape.VALUE),
    ZADD("ZADD", 16, "ZADD collection __rand_int__ element:__rand_int__"),
    XADD("XADD", 16, "XADD collection * field " + KeyShape.VALUE),
    XREADGROUP("XREADGROUP of 1", 16, "XREADGROUP GROUP group consumer COUNT 1 STREAMS collection >"),
    SETBIT("SETBIT", 16, "SETBIT key:__rand_int__ 100 1"),
    BITCOUNT("BITCOUNT of 4 KB", 16, "BITCOUNT collection"),
    PFADD("PFADD", 16, "PFADD collection element:__rand_int__"),
    GEOSEARCH("GEOSEARCH for 10 of 50", 16, "GEOSEARCH collection FROMLONLAT 15.25 37.25 BYRADIUS 2 km ASC COUNT 10"),
    LOCK("EVALSHA of a lock", 16, "EVALSHA " + Fixture.LOCK_DIGEST + " 1 lock:__rand_int__ 30000 owner:1"),
    /** Last, because its counters stay in the keyspace. */
    INCR("INCR", 16, "INCR ctr:__rand_int__");

    private final String label;
    private final int pipeline;
    private final String command;

    Workload(String label, int pipeline, String command) {
        this.label = label;
        this.pipeline = pipeline;
        this.command = command;
    }

    String label() {
        return label;
    }

    @Override
    public int pipeline() {
        return pipeline;
    }

    @Override
    public List<String> command() {
        return List.of(command.split(" ", -1));
    }

    boolean isSetOrGet() {
        return label.equals("SET") || label.equals("GET");
    }

    /** The least ratio to Redis, in requests per CPU-second, that is promised on a transport. */
    OptionalDouble target(String transport) {
        return switch (this) {
            case SET, GET -> OptionalDouble.of(1.5);
            case SET_UNPIPELINED, GET_UNPIPELINED ->
                switch (transport) {
                    case "io_uring" -> OptionalDouble.of(1.2);
                    case "epoll" -> OptionalDouble.of(1.0);
                    default -> OptionalDouble.empty();
                };
            case MSET, LRANGE_100, XADD, XREADGROUP, SETBIT, BITCOUNT, PFADD, GEOSEARCH, LOCK -> OptionalDouble.of(1.0);
            case INCR, LPUSH, LPOP, SADD, HSET, ZADD -> OptionalDouble.of(1.1);
        };
    }

    @Override
    public void prepareRound(RespClient client, long requests) {
        switch (this) {
            case LPOP -> Fixture.fillList(client, requests + LoadGenerator.MAX_OVERSHOOT);
            case LRANGE_100 -> Fixture.fillList(client, 100);
            case XREADGROUP -> Fixture.replaceWithUnreadStream(client, requests + LoadGenerator.MAX_OVERSHOOT);
            case BITCOUNT -> Fixture.replaceWithBitmap(client, 4096);
            case GEOSEARCH -> Fixture.fillGrid(client);
            case LOCK -> Fixture.loadLockScript(client);
            default -> {}
        }
    }

    /** Leaves the server ready for the next workload. */
    void cleanUp(RespClient client) {
        client.call("DEL", Fixture.KEY);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
