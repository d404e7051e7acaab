# shellcheck shell=bash
# What "up sentinel" and "up cluster" do alike with their directory, $dir, and their ports.

# read_deployment group|cluster PORT HIGHEST_PORT: sets $deployment and $first_port to those of an earlier run, if there was one.
read_deployment() {
  local highest=$3 number='^[1-9][0-9]{0,4}$'
  if ! [[ $first_port =~ $number ]] || ((first_port > highest)); then
    fail "--port is '$2': expected a number from 1 to $highest"
  fi
  [[ -e $dir/deployment ]] || return 0
  IFS=$' \r' read -r deployment first_port <"$dir/deployment" || true
  [[ -n $deployment && $first_port =~ $number ]] || fail "$dir/deployment: expected an id and a port"
  [[ ${2:-$first_port} == "$first_port" ]] || fail "the $1 in $dir has port $first_port; for $2, use another --dir"
}

# require_free_ports group|cluster PORT...
require_free_ports() {
  local port
  for port in "${@:2}"; do
    if is_listening "$port"; then
      fail "port $port is in use: stop what listens there, or start a new $1 with --port"
    fi
  done
}

random_id() {
  od -An -v -N20 -tx1 /dev/urandom | tr -d ' \n'
}

# write_missing FILE COMMAND...
write_missing() {
  [[ ! -e $1 ]] || return 0
  make_directory "${1%/*}"
  { "${@:2}" >"$1.new" && mv "$1.new" "$1"; } 2>/dev/null || fail "cannot write $1"
}
