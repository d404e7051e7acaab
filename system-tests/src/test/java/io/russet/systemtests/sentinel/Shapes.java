package io.russet.systemtests.sentinel;

import io.russet.systemtests.process.Group;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Puts one group's replies and events into words that its twin's should equal: without ports, ids, paths and times. */
record Shapes(Group group) {
    private static final Pattern ID = Pattern.compile("\\b[0-9a-f]{40}\\b");
    private static final Pattern MOVING =
            Pattern.compile("(\"(?:link-pending-commands|last-ping-sent|last-ok-ping-reply"
                    + "|last-ping-reply|info-refresh|role-reported-time|slave-repl-offset|last-hello-message|s-down-time"
                    + "|o-down-time)\"[,:] )\"\\d+\"");

    String of(Object replyOrMessage) {
        String text = replyOrMessage.toString();
        for (Map.Entry<String, Integer> port : ports().entrySet()) {
            text = text.replaceAll("\\b" + port.getValue() + "\\b", port.getKey());
        }
        return MOVING.matcher(ID.matcher(text).replaceAll("<id>")).replaceAll("$1<number>");
    }

    /** The words of a command in which ports stand as in {@link #of}. */
    Object[] command(String line) {
        return Arrays.stream(line.split(" "))
                .map(word -> ports().containsKey(word) ? ports().get(word) : word)
                .toArray();
    }

    private Map<String, Integer> ports() {
        Map<String, Integer> ports = new HashMap<>();
        for (int i = 0; i < group.nodes().size(); i++) {
            ports.put("<node" + i + ">", group.node(i).port());
        }
        for (int i = 0; i < group.sentinels().size(); i++) {
            ports.put("<sentinel" + i + ">", group.sentinel(i).port());
        }
        return ports;
    }
}
