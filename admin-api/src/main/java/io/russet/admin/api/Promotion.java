package io.russet.admin.api;

import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;
import io.russet.admin.survey.Roster;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.work.Progress;
import io.russet.protocol.client.Addresses;
import io.russet.service.api.Problem;
import io.swagger.v3.oas.annotations.media.Schema;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** Hands a primary's role to one of its replicas with no write lost, where no Sentinel does that. */
record Promotion(Target primary, Target replica, @Nullable String listedAs) {
    private static final int CATCH_UP_MS = 10_000;
    private static final Duration LIMIT = Duration.ofSeconds(15);

    /** What a dry run answers. */
    @Schema(name = "PromotionPlan")
    record Plan(String from, String to) {}

    /** Throws a {@link Problem} if it cannot be done now. */
    static Promotion of(Roster roster, Picture picture, String id) {
        NodeView node = picture.find(picture.idOf(id)).orElseThrow();
        NodeView primary = picture.find(node.primary()).filter(NodeView::up).orElse(null);
        if (node.group() != null || picture.lacksSentinels()) {
            throw conflict("SUPERVISED", "Its Sentinels choose the primary; use the failover of its group");
        } else if (node.primary() == null) {
            throw conflict("NOT_A_REPLICA", "Name the replica that is to take over");
        } else if (primary == null || !node.linked()) {
            throw conflict("PRIMARY_UNREACHABLE", "It is not in step with its primary, so writes could be lost");
        }
        String listedAs = node.clusterId() != null
                ? null
                : picture.readingOf(primary)
                        .replicaAddresses()
                        .filter(address -> picture.idOf(address).equals(node.id()))
                        .findFirst()
                        .orElseThrow(() -> conflict(
                                "PRIMARY_UNREACHABLE",
                                "Its primary lists it under an address that does not lead to it"));
        return new Promotion(roster.node(primary.id()), roster.node(node.id()), listedAs);
    }

    Plan plan() {
        return new Plan(primary.name(), replica.name());
    }

    String perform(Progress progress) {
        progress.report(0, "handing over from " + primary.name() + " to " + replica.name());
        try (Session old = primary.session();
                Session next = replica.session()) {
            if (listedAs == null) {
                next.call("CLUSTER", "FAILOVER");
            } else {
                InetSocketAddress address = Addresses.parse(listedAs);
                old.call("FAILOVER", "TO", address.getHostString(), address.getPort(), "TIMEOUT", CATCH_UP_MS);
            }
            Progress.await(LIMIT, "taken over", () -> next.info("replication").isPrimary());
        }
        return replica.name() + " has taken over from " + primary.name();
    }

    private static Problem conflict(String code, String detail) {
        return new Problem(HttpStatus.CONFLICT, detail).with("code", code);
    }
}
