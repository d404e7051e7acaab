package io.russet.coordinator.survey;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Survey;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.client.Addresses;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.View;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out, from the answers alone, which nodes are the cluster. That is those which the members on record know. With none on record it
 * is the one cluster that is found, and anything else with data or a cluster of its own is never touched.
 */
final class Census {
    private final List<Probe> probes;
    private final Map<String, String> recorded;
    private final Map<String, Probe.Answer> answers = new LinkedHashMap<>();

    /** Each as the first that knows it describes it. */
    private final Map<String, View.Line> members = new LinkedHashMap<>();

    private @Nullable String unrest;

    /** {@code recorded} has the address of each member that there was. */
    Census(List<Probe> probes, Map<String, String> recorded) {
        this.probes = probes;
        this.recorded = recorded;
        probes.stream()
                .map(Probe::answer)
                .filter(Objects::nonNull)
                .forEach(answer -> answers.putIfAbsent(answer.id(), answer));
        List<Probe.Answer> clustered = answers.values().stream()
                .filter(answer -> !answer.view().isBlank())
                .toList();
        clustered.stream()
                .filter(answer -> recorded.containsKey(answer.id()))
                .max(Comparator.comparingLong(answer ->
                        recorded.keySet().stream().filter(answer.view()::knows).count()))
                .ifPresent(this::admit);
        if (!members.isEmpty()) {
            return;
        }
        if (recorded.values().stream().anyMatch(address -> answerAt(address).isEmpty())) {
            unrest = "no member of the cluster answers";
        } else if (recorded.isEmpty() && !clustered.isEmpty()) {
            adopt(clustered);
        }
    }

    /** The addresses that the members give for those that have not answered. */
    Stream<String> leads() {
        return members.values().stream()
                .filter(line -> !answers.containsKey(line.id()) && !line.ip().isEmpty() && line.port() > 0)
                .map(line -> Addresses.of(line.ip(), line.port()));
    }

    /** The members that do not answer, and that the cluster takes for failed. */
    Set<String> failed() {
        return members.keySet().stream()
                .filter(id -> !answers.containsKey(id))
                .filter(id -> present()
                        .map(answer -> answer.view().lines().get(id))
                        .anyMatch(line -> line != null && line.failed()))
                .collect(Collectors.toSet());
    }

    /** {@code lost} are those that have been failed for long. */
    Survey survey(Set<String> lost) {
        List<Node> nodes = new ArrayList<>();
        answers.values().forEach(answer -> nodes.add(describe(answer)));
        members.values().stream()
                .filter(line -> !answers.containsKey(line.id()))
                .forEach(line -> nodes.add(absent(line, lost)));
        for (Probe probe : probes) {
            if (probe.answer() == null
                    && nodes.stream()
                            .noneMatch(node ->
                                    node.place().address().equals(probe.place().address()))) {
                nodes.add(new Node(
                        "",
                        probe.place(),
                        Node.Standing.FOREIGN,
                        null,
                        SlotSet.NONE,
                        Node.Contents.UNKNOWN,
                        probe.failure()));
            }
        }
        BitSet open = new BitSet();
        present()
                .flatMap(answer -> Stream.concat(
                        answer.view().migrating().keySet().stream(), answer.view().importing().keySet().stream()))
                .forEach(open::set);
        return new Survey(
                nodes,
                SlotSet.of(open),
                unrest == null ? findUnrest() : unrest,
                !members.isEmpty() && present().allMatch(Probe.Answer::serving));
    }

    /** One that has left for another cluster is still a member until it is forgotten, but brings nobody in. */
    private void admit(Probe.Answer first) {
        Deque<Probe.Answer> queue = new ArrayDeque<>(List.of(first));
        while (!queue.isEmpty()) {
            for (View.Line line : queue.remove().view().lines().values()) {
                if (members.putIfAbsent(line.id(), line) == null
                        && answers.containsKey(line.id())
                        && answers.get(line.id()).view().knows(first.id())) {
                    queue.add(answers.get(line.id()));
                }
            }
        }
    }

    private void adopt(List<Probe.Answer> clustered) {
        admit(Collections.max(
                clustered,
                Comparator.comparingInt(answer -> answer.view().lines().size())));
        clustered.stream()
                .filter(answer -> answer.view().lines().keySet().stream().noneMatch(members::containsKey))
                .findFirst()
                .ifPresent(other -> {
                    unrest =
                            "the nodes are not of one cluster: " + other.place().name()
                                    + " has slots or a cluster of its own; list only those of one, and empty ones";
                    members.clear();
                });
    }

    /** The members that answer and know of the cluster. */
    private Stream<Probe.Answer> present() {
        return answers.values().stream()
                .filter(answer ->
                        members.containsKey(answer.id()) && !answer.view().isBlank());
    }

    private Optional<Probe.Answer> answerAt(String address) {
        return probes.stream()
                .filter(probe -> probe.place().address().equals(address))
                .map(Probe::answer)
                .filter(Objects::nonNull)
                .findFirst();
    }

    private Node describe(Probe.Answer answer) {
        View.Line me = answer.view().me();
        Info info = answer.info();
        long limit = info.memoryLimitBytes();
        Node.Contents contents = new Node.Contents(
                info.keys(), info.number("used_memory"), limit, info.isSynced(), info.movesAtomically());
        Node.Standing standing = standingOf(answer);
        String note = "";
        if (standing == Node.Standing.FOREIGN) {
            note = answer.view().lines().size() > 1
                    ? "knows nodes that do not know it"
                    : "holds slots or keys that the cluster knows nothing of";
        } else if (me.primaryId() == null && me.slots().isEmpty() && info.keys() > 0) {
            note = "has no slots but holds " + info.keys() + " keys, and is left alone";
        }
        return new Node(me.id(), answer.place(), standing, me.primaryId(), me.slots(), contents, note);
    }

    private Node.Standing standingOf(Probe.Answer answer) {
        View view = answer.view();
        if (members.containsKey(answer.id())) {
            return view.isBlank() ? Node.Standing.DETACHED : Node.Standing.MEMBER;
        } else if (isSpare(answer)) {
            return Node.Standing.SPARE;
        }
        boolean isCopy =
                members.containsKey(view.me().primaryId()) && answer.info().isSynced();
        boolean isEmpty = answer.info().keys() == 0
                && view.me().slots().isEmpty()
                && answer.info().number("loading") == 0;
        return isCopy || (isEmpty && view.lines().keySet().stream().anyMatch(members::containsKey))
                ? Node.Standing.STRAY
                : Node.Standing.FOREIGN;
    }

    private static boolean isSpare(Probe.Answer answer) {
        return answer.view().isBlank()
                && answer.info().keys() == 0
                && answer.info().number("loading") == 0;
    }

    private Node absent(View.Line line, Set<String> lost) {
        String announced = line.ip().isEmpty() ? "" : Addresses.of(line.ip(), line.port());
        String address = recorded.getOrDefault(line.id(), announced);
        Optional<Probe> probe = probes.stream()
                .filter(each -> each.place().address().equals(address))
                .findFirst();
        boolean replaced = failed().contains(line.id())
                && answerAt(address)
                        .filter(answer -> isSpare(answer) || members.containsKey(answer.id()))
                        .isPresent();
        return new Node(
                line.id(),
                probe.map(Probe::place).orElseGet(() -> new Node.Place(address, address, "", "")),
                replaced || lost.contains(line.id()) ? Node.Standing.LOST : Node.Standing.DOWN,
                line.primaryId(),
                line.slots(),
                Node.Contents.UNKNOWN,
                probe.filter(each -> each.answer() == null).map(Probe::failure).orElse("is no longer at its address"));
    }

    private @Nullable String findUnrest() {
        List<Probe.Answer> present = present().toList();
        for (Probe.Answer answer : present) {
            Info info = answer.info();
            if (!answer.view().owners().equals(present.get(0).view().owners())) {
                return answer.place().name() + " and " + present.get(0).place().name()
                        + " disagree on the slots' owners";
            } else if (info.isMigrating() || info.number("cluster_slots_sweeping") > 0) {
                return answer.place().name() + " is moving slots, or deleting the keys of some";
            } else if (info.isPrimary() && info.number("loading") > 0) {
                return answer.place().name() + " is loading its data";
            }
        }
        return null;
    }
}
