package io.russet.sentinel.simulation;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A model of how a node with {@code sentinel-addresses} learns its role: one round of asking all that it can reach. */
final class RoleQuestion {
    private RoleQuestion() {}

    private record Answer(Address primary, long epoch, boolean failingOver, boolean isOwnRun, boolean settled) {}

    /** The primary, which may be the node itself, or null if it has to go on asking. */
    static Address ask(SimulatedNode node, String runId) {
        World world = node.world;
        List<SimulatedSentinel> reached = world.sentinels.stream()
                .filter(sentinel -> sentinel.isAwake() && world.network.joins(node, sentinel))
                .toList();
        int majority = world.sentinels.size() / 2 + 1;
        if (reached.size() < majority) {
            return null;
        }
        List<Answer> answers = reached.stream()
                .map(sentinel -> read(sentinel.callQuietly("master", World.GROUP), runId))
                .toList();
        Answer newest = Collections.max(
                answers,
                Comparator.comparingLong(Answer::epoch)
                        .thenComparing(answer -> !answer.failingOver)
                        .thenComparing(Answer::isOwnRun)
                        .thenComparing(Answer::settled)
                        .thenComparing(answer -> answer.primary.equals(node.address)));
        if (!newest.primary.equals(node.address)) {
            reached.forEach(sentinel ->
                    sentinel.callQuietly("join", World.GROUP, node.address.host(), "" + node.address.port()));
            return newest.primary;
        }
        long agreeing = answers.stream()
                .filter(answer -> answer.isOwnRun && answer.settled)
                .count();
        return newest.isOwnRun && newest.settled && agreeing >= majority ? node.address : null;
    }

    private static Answer read(Resp reply, String runId) {
        Map<String, String> fields = new HashMap<>();
        for (int i = 0; i < reply.items().size(); i += 2) {
            fields.put(reply.items().get(i).text(), reply.items().get(i + 1).text());
        }
        return new Answer(
                Address.parse(fields.get("ip"), fields.get("port")),
                Long.parseLong(fields.get("config-epoch")),
                fields.get("flags").contains("failover_in_progress"),
                fields.get("runid").equals(runId),
                fields.get("flags").equals("master"));
    }
}
