package io.russet.systemtests.differential;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Cluster clients and proxies route by what COMMAND says, so it must say what Redis does. */
@ExtendWith(SharedServers.Extension.class)
class CommandInfoTest {
    private static final List<String> FIELDS = List.of("name", "arity", "flags", "first key", "last key", "key step");
    private static final int SUBCOMMANDS = 9;
    private static final Pattern NEWER = Pattern.compile(
            "hp?expire(at|time)?|hp?ttl|hpersist|h[gs]etex|hgetdel|delex|delifeq|msetex|xdelex|xackdel|increx|bf\\..*|topkeys.*|supervise.*|cluster\\|(slot-.*|.*slotmigrations|(migrate|import)slots)");

    @Test
    void everyCommandHasRedissArityFlagsAndKeyPositions(SharedServers servers) {
        ServerProcess oracle = servers.empty(Servers.oracle());
        OracleDifferences differences = new OracleDifferences(oracle);
        Map<String, List<Resp>> theirs = describeAll(oracle);
        Map<String, List<Resp>> ours = describeAll(servers.empty(Servers.node().with("io-threads", 1)));
        List<String> problems = new ArrayList<>();

        ours.forEach((name, actual) -> {
            List<Resp> expected = theirs.get(name);
            if (expected == null) {
                if (!differences.lacks(name) && !NEWER.matcher(name).matches()) {
                    problems.add(name + " is unknown to Redis");
                }
                return;
            }
            for (int i = 0; i < FIELDS.size(); i++) {
                String wanted = differences.description(name, FIELDS.get(i), printed(expected.get(i)));
                if (!wanted.equals(printed(actual.get(i)))) {
                    problems.add("%s of %s: Redis %s, node %s"
                            .formatted(FIELDS.get(i), name, wanted, printed(actual.get(i))));
                }
            }
        });

        assertThat(theirs).containsKeys("get", "zadd", "object|encoding");
        theirs.keySet().stream()
                .filter(name -> !ours.containsKey(name))
                .forEach(name -> problems.add(name + " is unknown to the node"));
        assertThat(String.join("\n", problems)).isEmpty();
    }

    private static Map<String, List<Resp>> describeAll(ServerProcess server) {
        Map<String, List<Resp>> descriptions = new TreeMap<>();
        try (RespClient client = server.connect()) {
            for (Resp listed : client.call("COMMAND").items()) {
                String name = listed.items().get(0).text();
                List<Resp> command =
                        client.call("COMMAND", "INFO", name).items().get(0).items();
                descriptions.put(name, command);
                for (Resp subcommand : command.get(SUBCOMMANDS).items()) {
                    descriptions.put(subcommand.items().get(0).text(), subcommand.items());
                }
            }
        }
        return descriptions;
    }

    /** Flags are a set. */
    private static String printed(Resp field) {
        return field instanceof Resp.Array flags
                ? flags.items().stream().map(Resp::toString).sorted().toList().toString()
                : field.toString();
    }
}
