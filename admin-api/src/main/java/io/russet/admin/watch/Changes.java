package io.russet.admin.watch;

import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;

/** Turns the differences between two pictures into events. */
record Changes(Picture before, Picture after, Events events) {
    void report() {
        for (NodeView node : after.nodes()) {
            before.find(node.id())
                    .ifPresentOrElse(
                            old -> compare(old, node),
                            () -> add(Event.Topic.NODE, "node-found", node, "has been found"));
        }
        before.nodes().stream()
                .filter(old -> after.find(old.id()).isEmpty())
                .forEach(old -> add(Event.Topic.NODE, "node-forgotten", old, "is no longer named by anyone"));
    }

    private void compare(NodeView old, NodeView node) {
        String oldProcess = before.readingOf(old).info().text("run_id");
        boolean restarted = !oldProcess.isEmpty()
                && !oldProcess.equals(after.readingOf(node).info().text("run_id"));
        if (old.up() && !node.up()) {
            add(Event.Topic.NODE, "node-down", node, "is down: " + node.error());
        } else if (restarted) {
            add(Event.Topic.NODE, "node-restarted", node, "has restarted");
        } else if (!old.up() && node.up()) {
            add(Event.Topic.NODE, "node-up", node, "answers");
        }
        if (old.primary() != null && node.leads()) {
            add(Event.Topic.FAILOVER, "promoted", node, "is a primary; it was a replica of " + old.primary());
        } else if (old.role() != NodeView.Role.UNKNOWN
                && node.primary() != null
                && !node.primary().equals(old.primary())) {
            boolean deposed = old.leads() && (old.clusterId() == null || old.slotCount() > 0);
            add(
                    deposed ? Event.Topic.FAILOVER : Event.Topic.NODE,
                    "follows",
                    node,
                    "is now a replica of " + node.primary());
        } else if (old.leads() && node.leads() && !old.slots().equals(node.slots())) {
            add(
                    Event.Topic.SLOTS,
                    "slots-changed",
                    node,
                    "has " + node.slotCount() + " slots, and had " + old.slotCount());
        } else if (old.up() && node.up() && node.primary() != null && old.linked() != node.linked()) {
            add(
                    Event.Topic.NODE,
                    node.linked() ? "link-up" : "link-down",
                    node,
                    (node.linked() ? "is in step with " : "has lost its link to ") + node.primary());
        }
    }

    private void add(Event.Topic topic, String type, NodeView node, String predicate) {
        events.add(after.time(), topic, type, node.id(), node.id() + " " + predicate);
    }
}
