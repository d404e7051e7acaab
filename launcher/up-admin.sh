# shellcheck shell=bash
# The admin API that every form of "up" starts beside its nodes, on $admin_port. A deployment runs as well without it.
#
# D/admin/admin.properties     with its password; its log lies beside it
# D/admin/port.properties      written at each run

ADMIN_FILES=admin.properties,port.properties

# choose_admin_port [RESERVED_PORT...]: unless a port has been asked for, sets $admin_port to the first free one from 8080 on.
choose_admin_port() {
  local port reserved=' '
  # With the Raft or HTTP port that goes with each.
  for port in "$@"; do
    reserved+="$port $((port + 1000)) $((port + 2000)) "
  done
  if [[ -n $admin_port ]]; then
    if ! [[ $admin_port =~ ^(0|[1-9][0-9]{0,4})$ ]] || ((admin_port > 65535)); then
      fail "--admin-port is '$admin_port': expected a number from 0 to 65535"
    elif ((admin_port)) && { [[ $reserved == *" $admin_port "* ]] || is_listening "$admin_port"; }; then
      fail "port $admin_port is in use: choose another --admin-port"
    fi
    return
  fi
  # 8081 is the coordinator's.
  for admin_port in 8080 {8082..8099} 0; do
    if ((admin_port == 0)); then
      echo "russet: ports 8080 to 8099 are in use, so there is no console; choose an --admin-port" >&2
    elif [[ $reserved != *" $admin_port "* ]] && ! is_listening "$admin_port"; then
      return
    fi
  done
}

# addresses PORT...
addresses() {
  local all
  all=$(printf ',127.0.0.1:%s' "$@")
  echo "${all#,}"
}

# password_in PROPERTIES_FILE
password_in() {
  sed -n 's/^russet.admin-password=//p' "$1" | tr -d '\r'
}

# prepare_admin PASSWORD PROPERTY...: builds it, and writes its file on the first run. Fails if there is to be none.
prepare_admin() {
  ((admin_port)) || return 1
  [[ -n ${RUSSET_ADMIN_PASSWORD:-} ]] || unset RUSSET_ADMIN_PASSWORD
  if ! "$home/russet" admin --version >/dev/null; then
    echo "russet: going on without the console" >&2
    return 1
  fi
  (umask 077 && write_missing "$dir/admin/admin.properties" printf '%s\n' "${@:2}" "russet.admin-password=$1") &&
    echo "server.port=$admin_port" >"$dir/admin/port.properties"
}

announce_admin() {
  local password='that in RUSSET_ADMIN_PASSWORD'
  [[ -n ${RUSSET_ADMIN_PASSWORD:-} ]] || password=$(password_in "$dir/admin/admin.properties")
  echo "The console is at http://127.0.0.1:$admin_port. Its user is admin, and its password is $password"
}

# start_admin PASSWORD PROPERTY...: as one of the members.
start_admin() {
  prepare_admin "$@" || return 0
  start_member admin "$dir/admin/admin.properties" "$admin_port"
  announce_admin
}

# The launcher goes on to become the node, so that its pid, signals and exit status are the node's. The admin API ends when that process does.
start_admin_beside_node() {
  prepare_admin "$(random_id)" "russet.nodes=127.0.0.1:6379" || return 0
  (
    cd "$dir/admin" || exit
    [[ ${RUSSET_JAVA_HOME:-/} == /* ]] || export RUSSET_JAVA_HOME=$OLDPWD/$RUSSET_JAVA_HOME
    trap '' HUP
    # They are meant for the node, and may name a debugger's port.
    unset RUSSET_JAVA_OPTS
    RUSSET_NO_BUILD=1 "$home/russet" admin "--spring.config.location=$ADMIN_FILES" "--russet.stop-with=$$" &
  ) </dev/null >>"$dir/admin/log" 2>&1
  announce_admin
}
