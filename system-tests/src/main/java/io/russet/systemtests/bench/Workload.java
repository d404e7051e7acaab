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
    /** Last, because its counters stay in the keyspace. */
    INCR("INCR", 16, "INCR ctr:__rand_int__");

    private static final String COLLECTION = "collection";
    private static final int ELEMENTS_PER_PUSH = 100;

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
            case MSET, LRANGE_100 -> OptionalDouble.of(1.0);
            case INCR, LPUSH, LPOP, SADD, HSET, ZADD -> OptionalDouble.of(1.1);
        };
    }

    /** LPOP's list must outlast the round, and LRANGE's be long enough. */
    @Override
    public void prepareRound(RespClient client, long requests) {
        long wanted = this == LPOP ? requests + LoadGenerator.MAX_OVERSHOOT : this == LRANGE_100 ? 100 : 0;
        if (wanted == 0) {
            return;
        }
        Object[] push = ("RPUSH " + COLLECTION + (" " + KeyShape.VALUE).repeat(ELEMENTS_PER_PUSH)).split(" ", -1);
        long length = client.call("LLEN", COLLECTION).number();
        while (length < wanted) {
            length = client.call(push).number();
        }
    }

    /** Leaves the server ready for the next workload. */
    void cleanUp(RespClient client) {
        client.call("DEL", COLLECTION);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
