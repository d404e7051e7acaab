package io.russet.sentinel.app.kubernetes;

import io.russet.sentinel.view.GroupView;
import io.russet.service.kubernetes.KubernetesApi;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Keeps a label on the pod of each group's primary, with the group's name as its value, and off its replicas' pods. A Service that selects
 * it follows the primary. A node's pod is the first part of the host name that the node announces.
 *
 * <p>Every Sentinel does this, so it needs no leader. Only one that has a quorum and sees the primary serve acts, and it takes the label
 * off the others first. A patch fails if the pod has changed since before the Sentinel was asked, and whatever a late Sentinel has undone
 * is put right once it hears of the failover.
 */
public final class PrimaryLabel implements AutoCloseable {
    private static final long POLL_MS = 50;
    private static final long RETRY_MS = 500;

    /** A pod that has been made anew has no label, so the pods are read again even if nothing has changed here. */
    private static final long RECHECK_NANOS = 5_000_000_000L;

    private final KubernetesApi api;
    private final String label;
    private final Supplier<List<GroupView>> groups;
    private final Consumer<String> say;
    private final Thread thread = new Thread(this::run, "russet-primary-label");

    public PrimaryLabel(KubernetesApi api, String label, Supplier<List<GroupView>> groups, Consumer<String> say) {
        this.api = api;
        this.label = label;
        this.groups = groups;
        this.say = say;
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() {
        List<Claim> applied = List.of();
        long appliedNanos = System.nanoTime();
        String complaint = "";
        long pauseMs = 0;
        while (true) {
            try {
                Thread.sleep(pauseMs);
                pauseMs = POLL_MS;
                List<Claim> claims = claims();
                if (!claims.equals(applied) || System.nanoTime() - appliedNanos > RECHECK_NANOS) {
                    applied = List.of();
                    applyAll(claims);
                    applied = claims;
                    appliedNanos = System.nanoTime();
                    complaint = "";
                }
            } catch (InterruptedException | InterruptedIOException e) {
                return;
            } catch (IOException | RuntimeException e) {
                boolean overtaken = e instanceof KubernetesApi.Refused refused && refused.isConflict();
                if (!overtaken && !complaint.equals(e.getMessage())) {
                    complaint = String.valueOf(e.getMessage());
                    say.accept("Cannot label the primary's pod: " + complaint);
                }
                pauseMs = overtaken ? POLL_MS : RETRY_MS;
            }
        }
    }

    private List<Claim> claims() {
        return groups.get().stream().filter(GroupView::healthy).map(Claim::of).toList();
    }

    private void applyAll(List<Claim> claims) throws IOException {
        for (Claim claim : claims) {
            if (!KubernetesApi.isName(claim.primary)) {
                throw new IOException(
                        "the primary of " + claim.group + " announces no host name that begins with its pod's");
            }
            apply(claim);
        }
    }

    private void apply(Claim claim) throws IOException {
        Map<String, JsonNode> wrong = new LinkedHashMap<>();
        for (String pod : claim.others) {
            JsonNode metadata = metadataIfThere(pod);
            if (isLabelled(metadata, claim)) {
                wrong.put(pod, metadata);
            }
        }
        JsonNode primary = api.get("v1", "pods/" + claim.primary).path("metadata");
        if (!isLabelled(primary, claim)) {
            wrong.put(claim.primary, primary);
        }
        if (wrong.isEmpty() || !claims().contains(claim)) {
            return;
        }
        for (Map.Entry<String, JsonNode> pod : wrong.entrySet()) {
            boolean leads = pod.getKey().equals(claim.primary);
            api.patch(
                    "v1",
                    "pods/" + pod.getKey(),
                    Map.of(
                            "metadata",
                            Map.of(
                                    "resourceVersion",
                                            pod.getValue()
                                                    .path("resourceVersion")
                                                    .asString(""),
                                    "labels", Collections.singletonMap(label, leads ? claim.group : null))));
            say.accept((leads ? "Put the label " + label + " on" : "Took the label " + label + " off") + " the pod "
                    + pod.getKey());
        }
    }

    /** A replica that has been scaled away is still known here, and with its pod the permission to read it has gone. */
    private JsonNode metadataIfThere(String pod) throws IOException {
        try {
            return api.get("v1", "pods/" + pod).path("metadata");
        } catch (KubernetesApi.Refused e) {
            if (e.isOutOfReach()) {
                return MissingNode.getInstance();
            }
            throw e;
        }
    }

    private boolean isLabelled(JsonNode metadata, Claim claim) {
        return metadata.path("labels").path(label).asString("").equals(claim.group);
    }

    /** Which pods are a group's. The run id makes a primary that has restarted news, as its pod may be new too. */
    private record Claim(String group, String primary, String runId, List<String> others) {
        static Claim of(GroupView group) {
            String primary = podOf(group.primary());
            return new Claim(
                    group.name(),
                    primary,
                    group.primary().runId(),
                    group.replicas().stream()
                            .map(Claim::podOf)
                            .filter(pod -> KubernetesApi.isName(pod) && !pod.equals(primary))
                            .toList());
        }

        /** Empty for an IP address. */
        private static String podOf(GroupView.Server server) {
            return server.host().matches("[.\\d]+|.*:.*") ? "" : server.host().split("\\.", 2)[0];
        }
    }
}
