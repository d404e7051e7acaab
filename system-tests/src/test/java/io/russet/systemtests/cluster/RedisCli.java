package io.russet.systemtests.cluster;

import static io.russet.systemtests.process.LocalCluster.idOf;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.support.Installed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** {@code redis-cli --cluster}. */
final class RedisCli {
    private RedisCli() {}

    /** Returns what it has printed, and fails unless it succeeds. A node stands for its address. */
    static String run(Object... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Installed.program("redis-cli", "redis-tools").toString(), "--cluster"));
        for (Object argument : arguments) {
            command.add(argument instanceof GroupMember node ? node.address() : argument.toString());
        }
        command.add("--cluster-yes");
        return ChildProcess.run(command, "", Duration.ofMinutes(2));
    }

    static void reshard(GroupMember from, GroupMember to, int slots) {
        run("reshard", from, "--cluster-from", idOf(from), "--cluster-to", idOf(to), "--cluster-slots", slots);
    }
}
