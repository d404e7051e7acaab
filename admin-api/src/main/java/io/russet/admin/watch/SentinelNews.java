package io.russet.admin.watch;

import io.russet.admin.peers.Gathered;
import io.russet.admin.peers.Peers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Takes the steps of failovers from the Sentinels' own events, which also reach back to before this process. What several report counts once. */
final class SentinelNews {
    private static final Duration SAME_WITHIN = Duration.ofSeconds(5);
    private static final int MAX_REMEMBERED = 256;
    private static final Map<String, String> MEANINGS = Map.of(
            "+sdown", "A Sentinel finds it down",
            "-sdown", "It answers the Sentinels again",
            "+odown", "The Sentinels agree that it is down",
            "+elected-leader", "A Sentinel is elected to replace it",
            "+selected-slave", "Chosen to take over",
            "+promoted-slave", "Promoted",
            "+switch-master", "The group has a new primary",
            "+failover-end", "The failover is complete",
            "-failover-abort", "The failover is given up");

    private final Peers sentinels;
    private final Events events;
    private final Map<String, JsonNode> lastSeen = new ConcurrentHashMap<>();
    private final ArrayDeque<JsonNode> reported = new ArrayDeque<>();

    SentinelNews(Peers sentinels, Events events) {
        this.sentinels = sentinels;
        this.events = events;
    }

    Mono<Void> fetch() {
        return Gathered.from(
                        sentinels.instances(),
                        Peers::nameOf,
                        sentinel -> sentinels
                                .ask(sentinel, "/api/v1/events?limit=256")
                                .map(reply -> unseen(Peers.nameOf(sentinel), reply.items())))
                .doOnNext(news -> news.items().stream()
                        .sorted(Comparator.comparing(SentinelNews::timeOf))
                        .forEach(this::report))
                .then();
    }

    /** After a restart, a Sentinel counts from the start again. */
    private List<JsonNode> unseen(String sentinel, List<JsonNode> latest) {
        JsonNode last = latest.isEmpty() ? null : lastSeen.put(sentinel, latest.get(latest.size() - 1));
        return latest.subList(last == null ? 0 : latest.indexOf(last) + 1, latest.size());
    }

    private void report(JsonNode event) {
        String type = event.path("type").asString("");
        String meaning = MEANINGS.get(type.startsWith("-failover-abort") ? "-failover-abort" : type);
        if (meaning == null || isRepeat(event)) {
            return;
        }
        if (reported.size() == MAX_REMEMBERED) {
            reported.remove();
        }
        reported.add(event);
        String why = event.path("why").asString("");
        events.add(
                timeOf(event),
                Event.Topic.FAILOVER,
                type,
                event.path("group").asString(""),
                meaning + ": " + subjectOf(event) + (why.isEmpty() ? "" : " (" + why + ")"));
    }

    /** From Redis's forms: {@code group ip port ip port} for a switch, and otherwise {@code role name ip port ...}. */
    private static String subjectOf(JsonNode event) {
        String[] words = event.path("message").asString("").split(" ", -1);
        if (words.length < 4) {
            return String.join(" ", words);
        }
        return event.path("type").asString("").equals("+switch-master") && words.length > 4
                ? words[3] + ":" + words[4] + ", in the place of " + words[1] + ":" + words[2]
                : words[0].replace("master", "primary").replace("slave", "replica") + " " + words[2] + ":" + words[3];
    }

    /** Only the last word on a matter counts, as a node can go down and come back twice in a moment. */
    private boolean isRepeat(JsonNode event) {
        return reported.stream()
                .filter(other -> matterOf(other).equals(matterOf(event)))
                .reduce((earlier, later) -> later)
                .filter(last -> last.path("type").equals(event.path("type")))
                .filter(last ->
                        Duration.between(timeOf(last), timeOf(event)).abs().compareTo(SAME_WITHIN) < 0)
                .isPresent();
    }

    private static String matterOf(JsonNode event) {
        return event.path("type").asString("").substring(1) + " " + subjectOf(event);
    }

    private static Instant timeOf(JsonNode event) {
        return Instant.parse(event.path("time").asString(""));
    }
}
