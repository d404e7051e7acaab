package io.russet.coordinator.run;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Step;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.nodes.NodeClient;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.coordinator.nodes.Scales;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.View;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Carries out one plan's steps, on the nodes of the survey from which it starts. A step that finds things other than planned throws. */
final class Steps {
    private static final Duration GOSSIP_LIMIT = Duration.ofSeconds(30);

    private final NodeClients clients;
    private final Survey survey;
    private final Pace pace;
    private final Terms terms;
    private final Set<Node> members = new LinkedHashSet<>();
    private final Set<Node> syncing = new LinkedHashSet<>();

    /**
     * @param syncLimit for a replica's full sync
     * @param ownMoves see {@link OpenSlots}
     */
    record Terms(long maxBytesPerSecond, Duration syncLimit, SlotSet ownMoves) {}

    Steps(NodeClients clients, Survey survey, Plan plan, Pace pace, Terms terms) {
        this.clients = clients;
        this.survey = survey;
        this.pace = pace;
        this.terms = terms;
        survey.nodes().stream()
                .filter(node -> node.standing() == Node.Standing.MEMBER)
                .forEach(members::add);
        // An earlier plan may have begun their syncs.
        members.stream()
                .filter(node -> !node.contents().synced()
                        && plan.steps().stream().noneMatch(step -> step.node().equals(node.id())))
                .forEach(syncing::add);
    }

    void run(Step step) {
        if (step.kind() == Step.Kind.CLOSE) {
            OpenSlots open = new OpenSlots(clients, survey, terms.ownMoves);
            step.slotSet().stream().peek(slot -> pace.check()).forEach(open::close);
            return;
        }
        Node node = survey.node(step.node());
        // New replicas sync side by side. No slot moves and no copy is dropped until they have.
        if (step.kind() == Step.Kind.REPLICATE
                ? node.isReplica()
                : step.kind() != Step.Kind.FORGET && step.kind() != Step.Kind.MEET) {
            awaitReplicas();
        }
        switch (step.kind()) {
            case HAND_OVER -> handOver(node);
            case DETACH -> reset(node, "SOFT");
            case MEET -> meet(node);
            case ASSIGN ->
                client(node)
                        .order(Stream.concat(Stream.of("CLUSTER", "ADDSLOTSRANGE"), step.slotSet().bounds().stream())
                                .toArray());
            case REPLICATE -> replicate(node, survey.node(step.peer()));
            case MOVE -> move(node, survey.node(step.peer()), step);
            case RELEASE -> release(node);
            case FORGET -> forget(node);
            case CLOSE -> throw new IllegalStateException();
        }
    }

    void awaitReplicas() {
        for (Node replica : syncing) {
            pace.await(replica + " to sync", terms.syncLimit, () -> {
                Info info = clients.of(replica).info("replication");
                return info.isSynced();
            });
        }
        syncing.clear();
    }

    /** Another node may have come to its address since the survey. */
    private NodeClient client(Node node) {
        NodeClient client = clients.of(node);
        if (!client.ask("CLUSTER", "MYID").text().equals(node.id())) {
            throw new Refusal(Refusal.Code.UNSETTLED, "another node answers in the place of " + node);
        }
        return client;
    }

    private void handOver(Node replica) {
        client(replica).order("CLUSTER", "FAILOVER");
        awaitAll("the handover to " + replica, view -> view.owners().containsKey(replica.id()));
    }

    private void meet(Node node) {
        NodeClient newcomer = client(node);
        if (!newcomer.view().isBlank() || newcomer.info("keyspace").keys() > 0) {
            throw new Refusal(Refusal.Code.UNKNOWN_DATA, node + " is no longer empty and alone");
        }
        for (Node member : members) {
            View view = clients.of(member).view();
            newcomer.order(
                    "CLUSTER",
                    "MEET",
                    view.ownIp(member.place().address()),
                    view.me().port(),
                    view.me().busPort());
        }
        members.add(node);
        awaitAll(
                "all to know " + node,
                view -> members.stream().allMatch(member -> view.knows(member.id())) && isPrimaryIn(view, node));
    }

    private void replicate(Node node, Node primary) {
        NodeClient client = client(node);
        awaitEmptyUnlessReplica(node, client);
        pace.await(node + " to know its primary", GOSSIP_LIMIT, () -> isPrimaryIn(client.view(), primary));
        requireOtherCopy(client);
        client.order("CLUSTER", "REPLICATE", primary.id());
        syncing.add(node);
    }

    private void move(Node source, Node target, Step step) {
        SlotSet slots = step.slotSet();
        NodeClient from = client(source);
        NodeClient to = client(target);
        pace.await(
                target + " to know the slots' owner",
                GOSSIP_LIMIT,
                () -> to.view().owners().getOrDefault(source.id(), SlotSet.NONE).containsAll(slots));
        // Redis serves nothing in its first seconds as a primary.
        pace.await(target + " to serve", GOSSIP_LIMIT, to::serves);
        if (to.view().me().slots().isEmpty()
                && !from.ask("FUNCTION", "LIST").items().isEmpty()) {
            to.order("FUNCTION", "RESTORE", ((Resp.Bulk) from.ask("FUNCTION", "DUMP")).bytes(), "REPLACE");
        }
        long[] bytes = new Scales(clients, Duration.ZERO).bytes(source, slots);
        if (step.atomic()) {
            new AtomicMove(from, to, target.id(), pace).run(slots, bytes, terms.maxBytesPerSecond);
            return;
        }
        KeyMove move = new KeyMove(clients, source, target);
        slots.stream().forEach(slot -> {
            pace.check();
            move.move(slot);
            pace.moved(1, bytes[slot]);
        });
    }

    /** It is reset first, and so gets a new id. After a crash in between, the old one is forgotten like any lost node's. */
    private void release(Node node) {
        awaitAll("no node to see slots on " + node, view -> !view.owners().containsKey(node.id()));
        reset(node, "HARD");
        forget(node);
    }

    private void reset(Node node, String way) {
        NodeClient client = client(node);
        awaitEmptyUnlessReplica(node, client);
        requireOtherCopy(client);
        pace.await(
                node + " to finish loading",
                terms.syncLimit,
                () -> client.info("persistence").number("loading") == 0);
        client.order("CLUSTER", "RESET", way);
        members.remove(node);
    }

    /** A replica is about to lose its copy, so a primary that has slots must be there. */
    private void requireOtherCopy(NodeClient replica) {
        View view = replica.view();
        String primaryId = view.me().primaryId();
        if (primaryId != null && view.owners().containsKey(primaryId)) {
            client(survey.node(primaryId));
        }
    }

    private void forget(Node node) {
        for (Node member : members) {
            if (clients.of(member).view().owners().containsKey(node.id())) {
                throw new Refusal(Refusal.Code.UNSETTLED, member + " still sees slots on " + node);
            }
            clients.of(member).orderUnless("Unknown node", "CLUSTER", "FORGET", node.id());
        }
    }

    /** One that has been drained deletes its keys by itself. The node refuses anyway while it has any. */
    private void awaitEmptyUnlessReplica(Node node, NodeClient client) {
        pace.await(node + " to be empty", terms.syncLimit, () -> {
            Info info = client.info("default");
            if (info.isPrimary() && !client.view().me().slots().isEmpty()) {
                throw new Refusal(Refusal.Code.UNSETTLED, node + " has slots");
            }
            return !info.isPrimary() || info.keys() == 0;
        });
    }

    private void awaitAll(String what, Predicate<View> condition) {
        pace.await(
                what,
                GOSSIP_LIMIT,
                () -> members.stream()
                        .allMatch(member -> condition.test(clients.of(member).view())));
    }

    private static boolean isPrimaryIn(View view, Node node) {
        View.Line line = view.lines().get(node.id());
        return line != null && line.primaryId() == null;
    }
}
