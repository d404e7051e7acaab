# shellcheck shell=bash
# Runs several services as children of the launcher. Each has a directory of its own, and logs to the file "log" there.

# By member. A pid is emptied once its process has ended.
member_kinds=() member_files=() member_pids=()
stop_requested=''

READY_SECONDS=60

# From here on a signal only sets $stop_requested, so it cannot fall between a member's start and the note of its pid.
adopt_members() {
  trap 'stop_requested=yes' INT TERM HUP QUIT PIPE
  trap stop_members EXIT
  [[ ${RUSSET_JAVA_HOME:-/} == /* ]] || export RUSSET_JAVA_HOME=$PWD/$RUSSET_JAVA_HOME
}

# argument_for KIND CONFIGURATION_FILE
argument_for() {
  case $1 in
    admin) echo "--spring.config.location=$ADMIN_FILES" ;;
    coordinator) echo "--spring.config.location=${2##*/}" ;;
    *) echo "${2##*/}" ;;
  esac
}

# start_member server|sentinel|coordinator|admin CONFIGURATION_FILE PORT
start_member() {
  local directory=${2%/*}
  (
    # Ctrl-C reaches every process of the terminal's job, but the order of stopping is ours to choose.
    trap '' INT
    cd "$directory" || exit
    RUSSET_NO_BUILD=1 exec "$home/russet" "$1" "$(argument_for "$1" "$2")"
  ) </dev/null >>"$directory/log" 2>&1 &
  member_kinds+=("$1") member_files+=("$2") member_pids+=("$!")
  printf '%-10s  127.0.0.1:%-5s  pid %s\n' "${directory##*/}" "$3" "$!"
}

# note_ended_members starting|late|running: one that refuses to start ends them all. Any other end leaves the rest running.
note_ended_members() {
  local i pid status directory
  for i in "${!member_pids[@]}"; do
    pid=${member_pids[i]} directory=${member_files[i]%/*} status=0
    if [[ -z $pid ]] || kill -0 "$pid" 2>/dev/null; then
      continue
    fi
    wait "$pid" 2>/dev/null || status=$?
    member_pids[i]=''
    if [[ $1 == starting && ${member_kinds[i]} != admin ]] && ((status == 1)); then
      fail "${directory##*/} could not start: $(tail -n 1 "$directory/log" | sed 's/^russet: //')"
    fi
    printf '%s (pid %s) has ended with status %s. To start it again: cd %q && %q %s %s\n' \
      "${directory##*/}" "$pid" "$status" "$directory" "$home/russet" "${member_kinds[i]}" \
      "$(argument_for "${member_kinds[i]}" "${member_files[i]}")"
  done
}

# watch_members group|cluster CHECK: runs until it is told to stop. The check succeeds, and says so, once they are ready.
watch_members() {
  local deadline=$((SECONDS + READY_SECONDS)) stage=starting
  echo "Each has its files and log in $dir. Ctrl-C stops them all."
  while should_go_on; do
    if [[ $stage == late ]]; then doze 2; else doze 0.2; fi
    note_ended_members $stage
    if [[ $stage == running ]] || "$2" 2>/dev/null; then
      stage=running
    elif [[ $stage == starting ]] && ((SECONDS > deadline)); then
      echo "russet: the $1 is not seen to be ready after $READY_SECONDS seconds; its members keep running" >&2
      stage=late
    fi
  done
}

should_go_on() {
  [[ -z $stop_requested ]] || return 1
  local i
  for i in "${!member_pids[@]}"; do
    [[ -z ${member_pids[i]} || ${member_kinds[i]} == admin ]] || return 0
  done
  fail "all members have ended"
}

# The shell reports a child that a signal has killed when it next waits for another. note_ended_members says it better.
doze() {
  { sleep "$1" || true; } 2>/dev/null
}

# The nodes last, so that the others take no node's stop for a failure.
stop_members() {
  set +e
  ((${#member_pids[@]})) || return 0
  stop_kind admin
  stop_kind sentinel
  stop_kind coordinator
  stop_kind server
  [[ -z $stop_requested ]] || echo "Stopped. The data stays." 2>/dev/null
}

# A node that cannot save refuses to stop. It is asked again every ten seconds, and never killed.
stop_kind() {
  local i pid waiting=yes round
  for ((round = 0; ${#waiting}; round++)); do
    waiting=''
    for i in "${!member_pids[@]}"; do
      pid=${member_pids[i]}
      if [[ -n $pid && ${member_kinds[i]} == "$1" ]] && kill -0 "$pid" 2>/dev/null; then
        waiting=yes
        ((round % 200)) || kill -TERM "$pid" 2>/dev/null
        ((round != 200)) || echo "russet: waiting for process $pid to stop; see ${member_files[i]%/*}/log" >&2
      fi
    done
    [[ -z $waiting ]] || doze 0.05
  done
}

is_listening() {
  (: <>"/dev/tcp/127.0.0.1/$1") 2>/dev/null
}

# http_get PORT PATH: prints the answer with its head.
http_get() (
  local answer
  exec 3<>"/dev/tcp/127.0.0.1/$1" || exit
  printf 'GET %s HTTP/1.0\r\n\r\n' "$2" >&3
  IFS= read -r -d '' -t 5 answer <&3 || true
  [[ -n ${answer:-} ]] && printf '%s' "$answer"
) 2>/dev/null

# ask PORT COMMAND...: prints the replies on one line, with a space after each of their lines.
ask() (
  local line
  exec 3<>"/dev/tcp/127.0.0.1/$1" || exit
  printf '%s\r\n' "${@:2}" QUIT >&3
  while IFS= read -r -t 1 line <&3; do
    printf '%s ' "${line%$'\r'}"
  done
) 2>/dev/null
