package io.russet.systemtests.replication;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScriptReplicationTest extends ReplicationFixture {
    @ParameterizedTest
    @EnumSource(Pairing.class)
    void librariesAndTheEffectsOfScriptsReachTheReplica(Pairing pairing) {
        Member primary = start(pairing.primary()).run("FUNCTION", "LOAD", library("early"));
        Member replica =
                start(pairing.replica()).run("FUNCTION", "LOAD", library("own")).follow(primary);

        primary.run("FUNCTION", "LOAD", library("late"))
                .run("FUNCTION", "LOAD", library("gone"))
                .run("FUNCTION", "DELETE", "gone");
        primary.run(
                "EVAL",
                "redis.call('sadd', 's', 1, 2, 3) redis.call('select', 3) redis.call('set', 'drawn', math.random(), 'ex', 999)",
                0);
        assertThat(primary.call("EVAL", "redis.call('spop', 's') error('halfway')", 0)
                        .isError())
                .isTrue();

        replica.assertCopies(primary);
        assertThat(replica.call("FUNCTION", "LIST").items()).hasSize(2);
        assertReply(replica.call("FCALL_RO", "early", 0), "`early`");
        assertReply(replica.call("FCALL", "late", 0), "`late`");
        assertThat(replica.call("EVAL", "return redis.call('del', 's')", 0).text())
                .startsWith("READONLY");
    }

    @ParameterizedTest
    @EnumSource(Pairing.class)
    void aDumpOfLibrariesRestoresOnTheOther(Pairing pairing) {
        Resp dump = start(pairing.primary())
                .run("FUNCTION", "LOAD", library("moved"))
                .call("FUNCTION", "DUMP");

        Member target = start(pairing.replica()).run("FUNCTION", "RESTORE", ((Resp.Bulk) dump).bytes());

        assertReply(target.call("FCALL", "moved", 0), "`moved`");
    }

    private static String library(String name) {
        return "#!lua name=%s\nredis.register_function{function_name='%<s', flags={'no-writes'}, callback=function() return '%<s' end}"
                .formatted(name);
    }
}
