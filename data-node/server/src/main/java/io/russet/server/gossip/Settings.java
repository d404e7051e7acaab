package io.russet.server.gossip;

import io.russet.server.bus.Endpoint;

/**
 * The directives that the state machine goes by.
 *
 * @param pingIntervalMs 0 for half of the timeout
 * @param maxStaleMs how long before its primary failed a replica may have lost its link, and still take over
 * @param announced its ip is empty unless one is configured
 * @param deployment a digest of {@code deployment-id}, or 0
 */
public record Settings(
        long timeoutMs,
        long pingIntervalMs,
        boolean needsFullCoverage,
        boolean allowsMigration,
        int migrationBarrier,
        boolean noFailover,
        long maxStaleMs,
        Endpoint announced,
        String hostname,
        String name,
        long deployment) {}
