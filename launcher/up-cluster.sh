# shellcheck shell=bash
# "russet up cluster": six nodes and a coordinator on loopback. The coordinator alone makes them a cluster.
#
# D/deployment                             the deployment's id, and the port of node-1
# D/node-N/redis.conf                      with the node's data and log beside it
# D/coordinator/coordinator.properties     with its password; its Raft log and its own log lie beside it

COORDINATOR_PORT_OFFSET=1080
RAFT_PORT_OFFSET=1000
BUS_PORT_OFFSET=10000

# up_cluster DIRECTORY PORT: the port may be empty.
up_cluster() {
  local dir=$1 deployment='' first_port=${2:-7001} n node_ports=() bus_ports=()
  local least_mb=$((6 * LEAST_MEMORY_MB + COORDINATOR_MB)) properties=$1/coordinator/coordinator.properties
  read_deployment cluster "$2" $((65535 - BUS_PORT_OFFSET - 5))
  local coordinator_port=$((first_port + COORDINATOR_PORT_OFFSET))
  for n in 1 2 3 4 5 6; do
    node_ports[n]=$((first_port + n - 1))
    bus_ports[n]=$((first_port + n - 1 + BUS_PORT_OFFSET))
  done
  find_memory
  ((memory_mb >= least_mb)) || fail "'up cluster' needs at least $least_mb MB of memory, and has $memory_mb MB"
  require_free_ports cluster "${node_ports[@]}" "${bus_ports[@]}" "$coordinator_port" $((coordinator_port + RAFT_PORT_OFFSET))
  choose_admin_port "${node_ports[@]}" "${bus_ports[@]}" "$coordinator_port"
  make_directory "$dir"
  [[ -w $dir ]] || fail "cannot write to $dir"
  # Once, here, so that the members do not all wait for a build.
  "$home/russet" coordinator --version >/dev/null
  "$home/russet" server --version >/dev/null
  deployment=${deployment:-$(random_id)}
  write_missing "$dir/deployment" echo "$deployment $first_port"
  (umask 077 && write_missing "$properties" coordinator_configuration)

  adopt_members
  for n in 1 2 3 4 5 6; do
    write_missing "$dir/node-$n/redis.conf" cluster_node_configuration "$n"
    RUSSET_MEMORY=$(((memory_mb - COORDINATOR_MB) / 6))m start_member server "$dir/node-$n/redis.conf" "${node_ports[n]}"
  done
  [[ -n ${RUSSET_ADMIN_PASSWORD:-} ]] || unset RUSSET_ADMIN_PASSWORD
  start_member coordinator "$properties" "$coordinator_port"
  [[ -n ${RUSSET_ADMIN_PASSWORD:-} ]] ||
    echo "The coordinator's user is admin, and its password is $(password_in "$properties")"
  start_admin "$(password_in "$properties")" "russet.nodes=$(addresses "${node_ports[@]}")" "russet.coordinators=$(addresses "$coordinator_port")"
  watch_members cluster is_cluster_ready
}

cluster_node_configuration() {
  cat <<EOF
bind 127.0.0.1
port ${node_ports[$1]}
deployment-id $deployment
cluster-enabled yes
cluster-node-timeout 3000
cluster-slot-stats-enabled yes
repl-diskless-sync-delay 0
EOF
}

coordinator_configuration() {
  cat <<EOF
server.port=$coordinator_port
russet.data-dir=raft
russet.nodes=$(addresses "${node_ports[@]}")
russet.shards=3
russet.replicas-per-shard=1
russet.admin-password=$(random_id)
EOF
}

# Ready means that the coordinator has a shape, has nothing running, and finds all members serving and in step.
is_cluster_ready() (
  local metrics shards=$'\n''russet_coordinator_shards ([0-9]+)'
  metrics=$(http_get "$coordinator_port" /actuator/prometheus) || exit
  [[ $metrics == *'russet_coordinator_cluster_healthy 1'* && $metrics == *russet_coordinator_desired_shards* ]] || exit
  [[ $metrics != *russet_coordinator_operation_progress* && $metrics =~ $shards ]] || exit
  echo "The cluster is ready, with ${BASH_REMATCH[1]} shards. Try: redis-cli -c -p $first_port"
)
