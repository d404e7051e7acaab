package io.russet.systemtests.process;

import io.russet.protocol.client.Resp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a Sentinel says of one primary, replica or Sentinel. */
public record Report(Map<String, String> fields) {
    public static Report ofPrimary(GroupMember sentinel) {
        return of(sentinel.call("SENTINEL", "MASTER", Group.NAME));
    }

    public static List<Report> ofReplicas(GroupMember sentinel) {
        return list(sentinel, "REPLICAS");
    }

    public static List<Report> ofSentinels(GroupMember sentinel) {
        return list(sentinel, "SENTINELS");
    }

    /** Empty if there is no such field. */
    public String text(String field) {
        return fields.getOrDefault(field, "");
    }

    public String address() {
        return text("ip") + ":" + text("port");
    }

    public String flags() {
        return text("flags");
    }

    public boolean isAbout(GroupMember member) {
        return address().equals(member.address());
    }

    private static List<Report> list(GroupMember sentinel, String subcommand) {
        return sentinel.call("SENTINEL", subcommand, Group.NAME).items().stream()
                .map(Report::of)
                .toList();
    }

    private static Report of(Resp reply) {
        Map<String, String> fields = new LinkedHashMap<>();
        List<Resp> items = reply.items();
        for (int i = 0; i < items.size(); i += 2) {
            fields.put(items.get(i).text(), items.get(i + 1).text());
        }
        return new Report(fields);
    }
}
