package io.russet.admin.survey;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A data node. If it is not {@code up}, its role and slots are as others know them, and its figures are the last that it gave.
 *
 * @param error why it is not up
 * @param primary the id of the node that it follows
 * @param linked whether it is a replica that is in touch with its primary
 * @param lagBytes how far it is behind that; null unless both answer and are linked
 * @param group its Sentinels' name for it and its copies
 * @param slots such as {@code 0-99,200}
 * @param limitBytes its {@code maxmemory}, or else Russet's capacity, or else 0
 */
@Schema(name = "Node")
public record NodeView(
        String id,
        boolean up,
        @Nullable String error,
        Role role,
        @Nullable String primary,
        boolean linked,
        @Nullable Long lagBytes,
        @Nullable String group,
        @Nullable String clusterId,
        String slots,
        int slotCount,
        String openSlots,
        String version,
        boolean loading,
        long keys,
        long usedBytes,
        long limitBytes,
        long clients,
        long uptimeSeconds) {

    /** What it is to its copies. */
    public enum Role {
        PRIMARY,
        REPLICA,
        UNKNOWN
    }

    public boolean leads() {
        return role == Role.PRIMARY;
    }
}
