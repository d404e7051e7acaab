# shellcheck shell=bash
# "russet up sentinel": three nodes and three Sentinels on loopback. The Sentinels alone decide which node is primary.
#
# D/deployment                  the deployment's id, and the port of node-1
# D/node-N/redis.conf           with the node's data and log beside it
# D/sentinel-N/sentinel.conf    with the Sentinel's log beside it

GROUP=mymaster
SENTINEL_PORT_OFFSET=20000

# up_sentinel DIRECTORY PORT: the port may be empty.
up_sentinel() {
  local dir=$1 deployment='' first_port=${2:-6379} node_mb n node_ports=() sentinel_ports=()
  # The last Sentinel's HTTP port must exist too.
  read_deployment group "$2" $((65535 - 2000 - SENTINEL_PORT_OFFSET - 2))
  for n in 1 2 3; do
    node_ports[n]=$((first_port + n - 1))
    sentinel_ports[n]=$((first_port + n - 1 + SENTINEL_PORT_OFFSET))
  done
  share_memory
  require_free_ports group "${node_ports[@]}" "${sentinel_ports[@]}"
  choose_admin_port "${node_ports[@]}" "${sentinel_ports[@]}"
  make_directory "$dir"
  [[ -w $dir ]] || fail "cannot write to $dir"
  # Once, here, so that the members do not all wait for a build.
  "$home/russet" sentinel --version >/dev/null
  "$home/russet" server --version >/dev/null
  write_missing_files

  adopt_members
  for n in 1 2 3; do
    RUSSET_MEMORY=${node_mb}m start_member server "$dir/node-$n/redis.conf" "${node_ports[n]}"
  done
  for n in 1 2 3; do
    start_member sentinel "$dir/sentinel-$n/sentinel.conf" "${sentinel_ports[n]}"
  done
  start_admin "$(random_id)" "russet.nodes=$(addresses "${node_ports[@]}")" "russet.sentinels=$(addresses "${sentinel_ports[@]}")"
  watch_members group is_group_ready
}

# Sets $node_mb.
share_memory() {
  local least_mb=$((3 * (LEAST_MEMORY_MB + SENTINEL_MB)))
  find_memory
  ((memory_mb >= least_mb)) || fail "'up sentinel' needs at least $least_mb MB of memory, and has $memory_mb MB"
  node_mb=$((memory_mb / 3 - SENTINEL_MB))
}

# Files that exist are never touched. A Sentinel whose file has been lost joins as a replacement, with no id or votes.
write_missing_files() {
  local n ids=()
  if [[ -z $deployment ]]; then
    deployment=$(random_id)
    ids=('' "$(random_id)" "$(random_id)" "$(random_id)")
    write_missing "$dir/deployment" echo "$deployment $first_port"
  fi
  for n in 1 2 3; do
    write_missing "$dir/node-$n/redis.conf" node_configuration "$n"
    write_missing "$dir/sentinel-$n/sentinel.conf" sentinel_configuration "$n"
  done
}

node_configuration() {
  cat <<EOF
bind 127.0.0.1
port ${node_ports[$1]}
deployment-id $deployment
sentinel-addresses 127.0.0.1:${sentinel_ports[1]} 127.0.0.1:${sentinel_ports[2]} 127.0.0.1:${sentinel_ports[3]}
sentinel-group $GROUP
repl-diskless-sync-delay 1
EOF
}

sentinel_configuration() {
  local other
  cat <<EOF
bind 127.0.0.1
port ${sentinel_ports[$1]}
deployment-id $deployment
sentinel monitor $GROUP 127.0.0.1 ${node_ports[1]} 2
sentinel down-after-milliseconds $GROUP 1000
sentinel failover-timeout $GROUP 10000
sentinel known-replica $GROUP 127.0.0.1 ${node_ports[2]}
sentinel known-replica $GROUP 127.0.0.1 ${node_ports[3]}
EOF
  ((${#ids[@]})) || return 0
  echo "sentinel myid ${ids[$1]}"
  echo "sentinel leader-epoch $GROUP 0"
  for other in 1 2 3; do
    ((other == $1)) || echo "sentinel known-sentinel $GROUP 127.0.0.1 ${sentinel_ports[other]} ${ids[other]}"
  done
}

# Ready means that all Sentinels name one primary, which takes writes and could be failed over.
is_group_ready() {
  local n reply address=' port [$][0-9]+ ([0-9]+) ' flags=' flags [$]6 master '
  local linked=' master-link-status [$]2 ok .* master-link-status [$]2 ok '
  local primary=''
  for n in 1 2 3; do
    reply=$(ask "${sentinel_ports[n]}" "SENTINEL MASTER $GROUP" "SENTINEL CKQUORUM $GROUP") || return 1
    [[ $reply =~ $flags && $reply == *'+OK 3 usable'* && $reply =~ $address ]] || return 1
    [[ ${primary:=${BASH_REMATCH[1]}} == "${BASH_REMATCH[1]}" ]] || return 1
    reply=$(ask "${sentinel_ports[n]}" "SENTINEL REPLICAS $GROUP") || return 1
    [[ $reply =~ $linked ]] || return 1
  done
  reply=$(ask "$primary" 'INFO replication') || return 1
  [[ $reply == *state=online*state=online* && $reply == *supervision_state:watched* ]] || return 1
  echo "The group $GROUP is ready: its primary is 127.0.0.1:$primary."
}
