groups:
  - name: russet-services
    rules:
      # A target that is down has no metrics to know it by, so its job must have "russet" in its name.
      - alert: RussetDown
        expr: up{job=~".*russet.*"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} cannot be scraped.'
          description: The process is down, or its HTTP port is out of reach.

      - alert: RussetLoopStalled
        expr: russet_loop_stalled_seconds > 5
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} has run nothing else for over 5 seconds.'
          description: A slow command or script holds up every client. See SLOWLOG GET, or try SCRIPT KILL.

      - alert: RussetRejectedConnections
        expr: increase(russet_rejected_connections_total[5m]) > 0
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} refuses connections.'
          description: It has reached maxclients, or is in protected mode.

  - name: russet-data
    rules:
      # A node that evicts is meant to be full.
      - alert: RussetMemoryNearMaxmemory
        expr: |
          russet_memory_used_bytes / (russet_memory_max_bytes > 0) > 0.9
            and on (job, instance) redis_instance_info{maxmemory_policy="noeviction"}
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} has used over 90% of maxmemory.'
          description: It does not evict, so it will refuse writes. Raise maxmemory or remove data.

      - alert: RussetMemoryNearCapacity
        expr: russet_memory_used_bytes / russet_memory_capacity_bytes > 0.9
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} has used over 90% of the memory that it can take.'
          description: It will refuse writes. Raise RUSSET_MEMORY, or set a lower maxmemory with eviction.

      # The second line leaves out any Redis that an exporter shows under the same name.
      - alert: RussetOutOfMemory
        expr: |
          increase(redis_errors_total{err="OOM"}[5m]) > 0
            and on (job, instance) russet_memory_used_bytes
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} refuses writes for lack of memory.'
          description: Give it more memory, remove data, or choose a maxmemory-policy that finds keys to evict.

      - alert: RussetSaveFailing
        expr: russet_rdb_last_bgsave_failed + russet_aof_last_rewrite_failed > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} cannot save its data.'
          description: The last RDB save or AOF rewrite failed. Its log says why; look at the disk first.

      - alert: RussetAofWriteFailing
        expr: russet_aof_write_failed == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} cannot write its append-only file.'
          description: It refuses writes until it can. Its log says why; look at the disk first.

  - name: russet-replication
    rules:
      # Only where one is expected: under Sentinels, on a shard, or on a node that had one in the last day.
      - alert: RussetPrimaryWithoutReplica
        expr: |
          russet_connected_replicas == 0 and russet_replica == 0
            and (russet_supervised == 1 or russet_cluster_slots_owned > 0
              or (max_over_time(russet_connected_replicas[1d]) > 0 unless russet_cluster_slots_owned))
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} is a primary without a replica.'
          description: Nothing can take over if it fails.

      - alert: RussetReplicaLinkDown
        expr: russet_primary_link_up == 0 and russet_replica == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} is not connected to its primary.'
          description: Its data is growing stale, or a full sync is taking long. See INFO replication.

      - alert: RussetReplicaLagging
        expr: russet_replica_max_lag_bytes > 64 * 1024 * 1024
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A replica of {{ $labels.instance }} is over 64 MB behind.
          description: A failover to it could lose that much. Look at its load and at the network.

      - alert: RussetPrimaryFenced
        expr: russet_fenced == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} refuses writes, as it may have been replaced.'
          description: See whether it reaches its Sentinels and its replicas.

  - name: russet-sentinel
    rules:
      - alert: RussetQuorumLost
        expr: max by (namespace, job, group) (russet_sentinel_has_quorum) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Too few Sentinels of {{ $labels.group }} reach each other.
          description: The group cannot fail over.

      - alert: RussetGroupWithoutPrimary
        expr: max by (namespace, job, group) (russet_sentinel_group_state{state=~"objectively_down|failing_over"}) == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The primary of {{ $labels.group }} is down, and none has taken over.
          description: See GET /api/v1/operations on a Sentinel for why the failover does not end.

      - alert: RussetSentinelCannotSave
        expr: russet_sentinel_last_save_failed == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} cannot save its state.'
          description: It gives no votes until its file is writable.

  - name: russet-cluster
    rules:
      # A node that knows no other is a spare.
      - alert: RussetClusterDown
        expr: russet_cluster_state_ok == 0 and russet_cluster_known_nodes > 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} finds the cluster unable to serve.'
          description: Slots have no working owner, or the node is cut off from the majority.

      - alert: RussetSlotsFailed
        expr: max by (namespace, job) (russet_cluster_slots_failed) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Slots of {{ $labels.job }} have a failed owner.
          description: No replica has taken over. See CLUSTER NODES.

      - alert: RussetSlotsOpen
        expr: russet_cluster_slots_open > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} has had slots open for 15 minutes.'
          description: Unless slots are being moved key by key, a move was left half done. See CLUSTER NODES.

      - alert: RussetCoordinatorWithoutLeader
        expr: max by (namespace, job) (russet_coordinator_leader) == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: No coordinator of {{ $labels.job }} leads.
          description: The cluster serves and fails over, but its shape cannot change. A majority of the members must run.
