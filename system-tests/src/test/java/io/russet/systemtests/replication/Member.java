package io.russet.systemtests.replication;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A server in a replication test, with one connection of the test's. */
final class Member implements AutoCloseable {
    private final List<RespClient> clients = new ArrayList<>();
    private ServerProcess process;
    private RespClient admin;
    private final Path directory;

    Member(ServerProcess process, Path directory) {
        this.process = process;
        this.directory = directory;
        admin = connect();
    }

    ServerProcess process() {
        return process;
    }

    int port() {
        return process.port();
    }

    Path directory() {
        return directory;
    }

    /** A further connection, which is closed with this. */
    RespClient connect() {
        RespClient client = process.connect();
        clients.add(client);
        return client;
    }

    Resp call(Object... words) {
        return admin.call(words);
    }

    /** Runs a command that must not fail. */
    Member run(Object... words) {
        Resp reply = call(words);
        assertThat(reply.isError()).as("%s: %s", words[0], reply).isFalse();
        return this;
    }

    Member set(String directive, Object value) {
        return run("CONFIG", "SET", directive, value);
    }

    Info info() {
        return Info.read(admin, "all");
    }

    long number(String field) {
        return info().number(field);
    }

    String digest() {
        return call("DEBUG", "DIGEST").text();
    }

    void awaitField(String field, Object value) {
        eventually(() -> assertThat(info().fields()).containsEntry(field, value.toString()));
    }

    void awaitLog(String text) {
        eventually(() -> assertThat(process.log()).contains(text));
    }

    /** Does not wait for the link. */
    Member pointAt(int primaryPort) {
        return run("REPLICAOF", "127.0.0.1", primaryPort);
    }

    Member follow(Member primary) {
        return pointAt(primary.port()).awaitInStep(primary);
    }

    /** Waits until the link is up, and all of the primary's stream has been applied. */
    Member awaitInStep(Member primary) {
        eventually(() -> {
            Info theirs = primary.info();
            assertThat(info().fields())
                    .containsEntry("master_link_status", "up")
                    .containsEntry("master_replid", theirs.text("master_replid"))
                    .containsEntry("master_repl_offset", theirs.text("master_repl_offset"));
        });
        return this;
    }

    void assertCopies(Member primary) {
        awaitInStep(primary);
        assertThat(digest()).isEqualTo(primary.digest()).isNotEqualTo("0".repeat(40));
    }

    /** The syncs that it has given. */
    void assertSyncs(long full, long partial) {
        assertThat(List.of(number("sync_full"), number("sync_partial_ok")))
                .as("full and partial syncs")
                .containsExactly(full, partial);
    }

    /** Writes a key of each type and one with a deadline, to database 0 and to database 5, which stays selected. */
    Member writeEachType(String prefix) {
        for (int database : new int[] {0, 5}) {
            run("SELECT", database);
            run("SET", prefix + "string", "value");
            run("SET", prefix + "fleeting", 12, "EX", 10_000);
            run("RPUSH", prefix + "list", "a", 1, "b".repeat(200));
            run("SADD", prefix + "set", "a", "b", 3);
            run("HSET", prefix + "hash", "field", "value");
            run("ZADD", prefix + "zset", 1.5, "a", -2, "b");
        }
        return this;
    }

    /** Writes so many keys with values that do not compress. */
    Member fill(String prefix, int keys, int valueBytes) {
        Random random = new Random(prefix.hashCode());
        for (int done = 0; done < keys; ) {
            int batch = Math.min(200, keys - done);
            for (int i = 0; i < batch; i++) {
                byte[] value = new byte[valueBytes];
                random.nextBytes(value);
                admin.send("SET", prefix + done++, value);
            }
            admin.flush();
            for (int i = 0; i < batch; i++) {
                assertReply(admin.read(), "+OK");
            }
        }
        return this;
    }

    /** Stops it with a last save, and starts it again. */
    void restartSaved() {
        admin.send("SHUTDOWN", "SAVE").flush();
        assertThat(process.awaitExit()).isZero();
        restart();
    }

    /** Kills it, and starts it again on the same port and directory. */
    void restart() {
        close();
        process = process.restart();
        admin = connect();
    }

    @Override
    public void close() {
        clients.forEach(RespClient::close);
        clients.clear();
        process.close();
    }
}
