# Run with: promtool test rules rules.test.yaml
# In a series, 1x20 is 1 from minute 0 to minute 20.
rule_files: [rules.yaml]

tests:
  - name: RussetDown fires on a target that stays away
    interval: 1m
    input_series:
      - {series: 'up{job="russet", instance="a"}', values: 1x10 0x10}
    alert_rule_test:
      - alertname: RussetDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a}
            exp_annotations:
              summary: a cannot be scraped.
              description: The process is down, or its HTTP port is out of reach.

  - name: RussetDown is quiet on one missed scrape
    interval: 1m
    input_series:
      - {series: 'up{job="russet", instance="a"}', values: 1x19 0}
    alert_rule_test:
      - {alertname: RussetDown, eval_time: 20m, exp_alerts: []}

  - name: RussetDown is quiet on another job
    interval: 1m
    input_series:
      - {series: 'up{job="web", instance="a"}', values: 0x20}
    alert_rule_test:
      - {alertname: RussetDown, eval_time: 20m, exp_alerts: []}

  - name: RussetLoopStalled fires during a stall
    interval: 1m
    input_series:
      - {series: 'russet_loop_stalled_seconds{job="russet", instance="a"}', values: 0x19 12}
    alert_rule_test:
      - alertname: RussetLoopStalled
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a}
            exp_annotations:
              summary: a has run nothing else for over 5 seconds.
              description: A slow command or script holds up every client. See SLOWLOG GET, or try SCRIPT KILL.

  - name: RussetLoopStalled is quiet between ticks
    interval: 1m
    input_series:
      - {series: 'russet_loop_stalled_seconds{job="russet", instance="a"}', values: 0.1x20}
    alert_rule_test:
      - {alertname: RussetLoopStalled, eval_time: 20m, exp_alerts: []}

  - name: RussetRejectedConnections fires on new refusals
    interval: 1m
    input_series:
      - {series: 'russet_rejected_connections_total{job="russet", instance="a"}', values: 0x18 3 9}
    alert_rule_test:
      - alertname: RussetRejectedConnections
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a refuses connections.
              description: It has reached maxclients, or is in protected mode.

  - name: RussetRejectedConnections is quiet on old refusals
    interval: 1m
    input_series:
      - {series: 'russet_rejected_connections_total{job="russet", instance="a"}', values: 0 9x19}
    alert_rule_test:
      - {alertname: RussetRejectedConnections, eval_time: 20m, exp_alerts: []}

  - name: RussetMemoryNearMaxmemory fires without eviction
    interval: 1m
    input_series:
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 95x20}
      - {series: 'russet_memory_max_bytes{job="russet", instance="a"}', values: 100x20}
      - {series: 'redis_instance_info{job="russet", instance="a", maxmemory_policy="noeviction"}', values: 1x20}
    alert_rule_test:
      - alertname: RussetMemoryNearMaxmemory
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a has used over 90% of maxmemory.
              description: It does not evict, so it will refuse writes. Raise maxmemory or remove data.

  - name: RussetMemoryNearMaxmemory is quiet with room
    interval: 1m
    input_series:
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 80x20}
      - {series: 'russet_memory_max_bytes{job="russet", instance="a"}', values: 100x20}
      - {series: 'redis_instance_info{job="russet", instance="a", maxmemory_policy="noeviction"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetMemoryNearMaxmemory, eval_time: 20m, exp_alerts: []}

  - name: RussetMemoryNearMaxmemory is quiet on a full cache
    interval: 1m
    input_series:
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 100x20}
      - {series: 'russet_memory_max_bytes{job="russet", instance="a"}', values: 100x20}
      - {series: 'redis_instance_info{job="russet", instance="a", maxmemory_policy="allkeys-lru"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetMemoryNearMaxmemory, eval_time: 20m, exp_alerts: []}

  - name: RussetMemoryNearMaxmemory is quiet without a limit
    interval: 1m
    input_series:
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 95x20}
      - {series: 'russet_memory_max_bytes{job="russet", instance="a"}', values: 0x20}
      - {series: 'redis_instance_info{job="russet", instance="a", maxmemory_policy="noeviction"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetMemoryNearMaxmemory, eval_time: 20m, exp_alerts: []}

  - name: RussetMemoryNearCapacity fires near the ceiling
    interval: 1m
    input_series:
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 95x20}
      - {series: 'russet_memory_capacity_bytes{job="russet", instance="a"}', values: 100x20}
    alert_rule_test:
      - alertname: RussetMemoryNearCapacity
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a has used over 90% of the memory that it can take.
              description: It will refuse writes. Raise RUSSET_MEMORY, or set a lower maxmemory with eviction.

  - name: RussetMemoryNearCapacity is quiet with room
    interval: 1m
    input_series:
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 80x20}
      - {series: 'russet_memory_capacity_bytes{job="russet", instance="a"}', values: 100x20}
    alert_rule_test:
      - {alertname: RussetMemoryNearCapacity, eval_time: 20m, exp_alerts: []}

  - name: RussetOutOfMemory fires on new refusals
    interval: 1m
    input_series:
      - {series: 'redis_errors_total{job="russet", instance="a", err="OOM"}', values: 0x18 5 50}
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 100x20}
    alert_rule_test:
      - alertname: RussetOutOfMemory
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a, err: OOM}
            exp_annotations:
              summary: a refuses writes for lack of memory.
              description: Give it more memory, remove data, or choose a maxmemory-policy that finds keys to evict.

  - name: RussetOutOfMemory is quiet on old refusals
    interval: 1m
    input_series:
      - {series: 'redis_errors_total{job="russet", instance="a", err="OOM"}', values: 50x20}
      - {series: 'russet_memory_used_bytes{job="russet", instance="a"}', values: 100x20}
    alert_rule_test:
      - {alertname: RussetOutOfMemory, eval_time: 20m, exp_alerts: []}

  - name: RussetOutOfMemory is quiet on a Redis behind the exporter
    interval: 1m
    input_series:
      - {series: 'redis_errors_total{job="russet", instance="a", err="OOM"}', values: 0+5x20}
    alert_rule_test:
      - {alertname: RussetOutOfMemory, eval_time: 20m, exp_alerts: []}

  - name: RussetSaveFailing fires on the RDB file
    interval: 1m
    input_series:
      - {series: 'russet_rdb_last_bgsave_failed{job="russet", instance="a"}', values: 1x20}
      - {series: 'russet_aof_last_rewrite_failed{job="russet", instance="a"}', values: 0x20}
    alert_rule_test:
      - alertname: RussetSaveFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a}
            exp_annotations:
              summary: a cannot save its data.
              description: The last RDB save or AOF rewrite failed. Its log says why; look at the disk first.

  - name: RussetSaveFailing fires on a rewrite
    interval: 1m
    input_series:
      - {series: 'russet_rdb_last_bgsave_failed{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_aof_last_rewrite_failed{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - alertname: RussetSaveFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a}
            exp_annotations:
              summary: a cannot save its data.
              description: The last RDB save or AOF rewrite failed. Its log says why; look at the disk first.

  - name: RussetSaveFailing is quiet after a good save
    interval: 1m
    input_series:
      - {series: 'russet_rdb_last_bgsave_failed{job="russet", instance="a"}', values: 1x15 0x5}
      - {series: 'russet_aof_last_rewrite_failed{job="russet", instance="a"}', values: 0x20}
    alert_rule_test:
      - {alertname: RussetSaveFailing, eval_time: 20m, exp_alerts: []}

  - name: RussetAofWriteFailing fires while writes fail
    interval: 1m
    input_series:
      - {series: 'russet_aof_write_failed{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - alertname: RussetAofWriteFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a}
            exp_annotations:
              summary: a cannot write its append-only file.
              description: It refuses writes until it can. Its log says why; look at the disk first.

  - name: RussetAofWriteFailing is quiet once they work
    interval: 1m
    input_series:
      - {series: 'russet_aof_write_failed{job="russet", instance="a"}', values: 1x15 0x5}
    alert_rule_test:
      - {alertname: RussetAofWriteFailing, eval_time: 20m, exp_alerts: []}

  - name: RussetPrimaryWithoutReplica fires under Sentinels
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_connected_replicas{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_supervised{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - alertname: RussetPrimaryWithoutReplica
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a is a primary without a replica.
              description: Nothing can take over if it fails.

  - name: RussetPrimaryWithoutReplica fires on a shard
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_connected_replicas{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_cluster_slots_owned{job="russet", instance="a"}', values: 5461x20}
    alert_rule_test:
      - alertname: RussetPrimaryWithoutReplica
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a is a primary without a replica.
              description: Nothing can take over if it fails.

  - name: RussetPrimaryWithoutReplica fires when the last replica has gone
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_connected_replicas{job="russet", instance="a"}', values: 1x5 0x15}
    alert_rule_test:
      - alertname: RussetPrimaryWithoutReplica
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a is a primary without a replica.
              description: Nothing can take over if it fails.

  - name: RussetPrimaryWithoutReplica is quiet with a replica
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_connected_replicas{job="russet", instance="a"}', values: 1x20}
      - {series: 'russet_supervised{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetPrimaryWithoutReplica, eval_time: 20m, exp_alerts: []}

  - name: RussetPrimaryWithoutReplica is quiet on a replica
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 1x20}
      - {series: 'russet_connected_replicas{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_supervised{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetPrimaryWithoutReplica, eval_time: 20m, exp_alerts: []}

  - name: RussetPrimaryWithoutReplica is quiet on a node that was always alone
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_connected_replicas{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_supervised{job="russet", instance="a"}', values: 0x20}
    alert_rule_test:
      - {alertname: RussetPrimaryWithoutReplica, eval_time: 20m, exp_alerts: []}

  - name: RussetPrimaryWithoutReplica is quiet on a spare node of a cluster
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_connected_replicas{job="russet", instance="a"}', values: 1x5 0x15}
      - {series: 'russet_cluster_slots_owned{job="russet", instance="a"}', values: 0x20}
    alert_rule_test:
      - {alertname: RussetPrimaryWithoutReplica, eval_time: 20m, exp_alerts: []}

  - name: RussetReplicaLinkDown fires on a replica
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 1x20}
      - {series: 'russet_primary_link_up{job="russet", instance="a"}', values: 1x10 0x10}
    alert_rule_test:
      - alertname: RussetReplicaLinkDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a is not connected to its primary.
              description: Its data is growing stale, or a full sync is taking long. See INFO replication.

  - name: RussetReplicaLinkDown is quiet on a primary
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_primary_link_up{job="russet", instance="a"}', values: 0x20}
    alert_rule_test:
      - {alertname: RussetReplicaLinkDown, eval_time: 20m, exp_alerts: []}

  - name: RussetReplicaLinkDown is quiet on a short break
    interval: 1m
    input_series:
      - {series: 'russet_replica{job="russet", instance="a"}', values: 1x20}
      - {series: 'russet_primary_link_up{job="russet", instance="a"}', values: 1x18 0 0}
    alert_rule_test:
      - {alertname: RussetReplicaLinkDown, eval_time: 20m, exp_alerts: []}

  - name: RussetReplicaLagging fires on lasting lag
    interval: 1m
    input_series:
      - {series: 'russet_replica_max_lag_bytes{job="russet", instance="a"}', values: 100000000x20}
    alert_rule_test:
      - alertname: RussetReplicaLagging
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: A replica of a is over 64 MB behind.
              description: A failover to it could lose that much. Look at its load and at the network.

  - name: RussetReplicaLagging is quiet on a burst
    interval: 1m
    input_series:
      - {series: 'russet_replica_max_lag_bytes{job="russet", instance="a"}', values: 0x18 100000000 100000000}
    alert_rule_test:
      - {alertname: RussetReplicaLagging, eval_time: 20m, exp_alerts: []}

  - name: RussetPrimaryFenced fires while it is fenced
    interval: 1m
    input_series:
      - {series: 'russet_fenced{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - alertname: RussetPrimaryFenced
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a}
            exp_annotations:
              summary: a refuses writes, as it may have been replaced.
              description: See whether it reaches its Sentinels and its replicas.

  - name: RussetPrimaryFenced is quiet once it is not
    interval: 1m
    input_series:
      - {series: 'russet_fenced{job="russet", instance="a"}', values: 1x15 0x5}
    alert_rule_test:
      - {alertname: RussetPrimaryFenced, eval_time: 20m, exp_alerts: []}

  - name: RussetQuorumLost fires when no Sentinel has one
    interval: 1m
    input_series:
      - {series: 'russet_sentinel_has_quorum{job="russet", instance="a", group="main"}', values: 0x20}
      - {series: 'russet_sentinel_has_quorum{job="russet", instance="b", group="main"}', values: 0x20}
    alert_rule_test:
      - alertname: RussetQuorumLost
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, group: main}
            exp_annotations:
              summary: Too few Sentinels of main reach each other.
              description: The group cannot fail over.

  - name: RussetQuorumLost is quiet when one Sentinel is cut off
    interval: 1m
    input_series:
      - {series: 'russet_sentinel_has_quorum{job="russet", instance="a", group="main"}', values: 0x20}
      - {series: 'russet_sentinel_has_quorum{job="russet", instance="b", group="main"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetQuorumLost, eval_time: 20m, exp_alerts: []}

  - name: RussetGroupWithoutPrimary fires when a failover does not end
    interval: 1m
    input_series:
      - {series: 'russet_sentinel_group_state{job="russet", instance="a", group="main", state="objectively_down"}', values: 1x20}
      - {series: 'russet_sentinel_group_state{job="russet", instance="b", group="main", state="objectively_down"}', values: 0x20}
    alert_rule_test:
      - alertname: RussetGroupWithoutPrimary
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, group: main}
            exp_annotations:
              summary: The primary of main is down, and none has taken over.
              description: See GET /api/v1/operations on a Sentinel for why the failover does not end.

  - name: RussetGroupWithoutPrimary is quiet after a failover
    interval: 1m
    input_series:
      - {series: 'russet_sentinel_group_state{job="russet", instance="a", group="main", state="objectively_down"}', values: 0x15 1 0x3}
      - {series: 'russet_sentinel_group_state{job="russet", instance="b", group="main", state="objectively_down"}', values: 0x20}
    alert_rule_test:
      - {alertname: RussetGroupWithoutPrimary, eval_time: 20m, exp_alerts: []}

  - name: RussetGroupWithoutPrimary is quiet on a group that is up
    interval: 1m
    input_series:
      - {series: 'russet_sentinel_group_state{job="russet", instance="a", group="main", state="up"}', values: 1x20}
      - {series: 'russet_sentinel_group_state{job="russet", instance="b", group="main", state="up"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetGroupWithoutPrimary, eval_time: 20m, exp_alerts: []}

  - name: RussetSentinelCannotSave fires while saves fail
    interval: 1m
    input_series:
      - {series: 'russet_sentinel_last_save_failed{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - alertname: RussetSentinelCannotSave
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a cannot save its state.
              description: It gives no votes until its file is writable.

  - name: RussetSentinelCannotSave is quiet once they work
    interval: 1m
    input_series:
      - {series: 'russet_sentinel_last_save_failed{job="russet", instance="a"}', values: 1x15 0x5}
    alert_rule_test:
      - {alertname: RussetSentinelCannotSave, eval_time: 20m, exp_alerts: []}

  - name: RussetClusterDown fires on a member
    interval: 1m
    input_series:
      - {series: 'russet_cluster_state_ok{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_cluster_known_nodes{job="russet", instance="a"}', values: 6x20}
    alert_rule_test:
      - alertname: RussetClusterDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet, instance: a}
            exp_annotations:
              summary: a finds the cluster unable to serve.
              description: Slots have no working owner, or the node is cut off from the majority.

  - name: RussetClusterDown is quiet on a spare node
    interval: 1m
    input_series:
      - {series: 'russet_cluster_state_ok{job="russet", instance="a"}', values: 0x20}
      - {series: 'russet_cluster_known_nodes{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - {alertname: RussetClusterDown, eval_time: 20m, exp_alerts: []}

  - name: RussetClusterDown is quiet while it serves
    interval: 1m
    input_series:
      - {series: 'russet_cluster_state_ok{job="russet", instance="a"}', values: 1x20}
      - {series: 'russet_cluster_known_nodes{job="russet", instance="a"}', values: 6x20}
    alert_rule_test:
      - {alertname: RussetClusterDown, eval_time: 20m, exp_alerts: []}

  - name: RussetSlotsFailed fires when no replica takes over
    interval: 1m
    input_series:
      - {series: 'russet_cluster_slots_failed{job="russet", instance="a"}', values: 0x10 5461x10}
    alert_rule_test:
      - alertname: RussetSlotsFailed
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: russet}
            exp_annotations:
              summary: Slots of russet have a failed owner.
              description: No replica has taken over. See CLUSTER NODES.

  - name: RussetSlotsFailed is quiet after a failover
    interval: 1m
    input_series:
      - {series: 'russet_cluster_slots_failed{job="russet", instance="a"}', values: 0x15 5461 0x3}
    alert_rule_test:
      - {alertname: RussetSlotsFailed, eval_time: 20m, exp_alerts: []}

  - name: RussetSlotsOpen fires on a move that was left
    interval: 1m
    input_series:
      - {series: 'russet_cluster_slots_open{job="russet", instance="a"}', values: 1x20}
    alert_rule_test:
      - alertname: RussetSlotsOpen
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet, instance: a}
            exp_annotations:
              summary: a has had slots open for 15 minutes.
              description: Unless slots are being moved key by key, a move was left half done. See CLUSTER NODES.

  - name: RussetSlotsOpen is quiet during a move
    interval: 1m
    input_series:
      - {series: 'russet_cluster_slots_open{job="russet", instance="a"}', values: 0x15 1x5}
    alert_rule_test:
      - {alertname: RussetSlotsOpen, eval_time: 20m, exp_alerts: []}

  - name: RussetCoordinatorWithoutLeader fires when no member leads
    interval: 1m
    input_series:
      - {series: 'russet_coordinator_leader{job="russet", instance="a"}', values: 1x10 0x10}
      - {series: 'russet_coordinator_leader{job="russet", instance="b"}', values: 0x20}
    alert_rule_test:
      - alertname: RussetCoordinatorWithoutLeader
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: russet}
            exp_annotations:
              summary: No coordinator of russet leads.
              description: The cluster serves and fails over, but its shape cannot change. A majority of the members must run.

  - name: RussetCoordinatorWithoutLeader is quiet when another has taken over
    interval: 1m
    input_series:
      - {series: 'russet_coordinator_leader{job="russet", instance="a"}', values: 1x10 0x10}
      - {series: 'russet_coordinator_leader{job="russet", instance="b"}', values: 0x11 1x9}
    alert_rule_test:
      - {alertname: RussetCoordinatorWithoutLeader, eval_time: 20m, exp_alerts: []}
