# shellcheck shell=bash
# What the launcher does only in a checkout: build when needed, and run services from a copy of the jars.
#
# .russet/lock                a link whose text is the pid of the launcher that is building or copying
# .russet/node.*/             a copy of one build of the node, which no later build or clean touches
# .russet/node.*/pids/PID     a process that was started from that copy
# .russet/sentinel.*/         the same for the Sentinel
# .russet/coordinator.*/      for the coordinator
# .russet/admin.*/            and for the admin API

NODE_JAR=data-node/app/target/russet-data-node.jar
SENTINEL_JAR=sentinel-service/app/target/russet-sentinel.jar
COORDINATOR_JAR=cluster-coordinator/target/russet-coordinator.jar
ADMIN_JAR=admin-api/target/russet-admin.jar
BENCH_JAR=system-tests/target/russet-system-tests.jar
state=$home/.russet

# prepare_service server|sentinel|coordinator|admin: sets $jar to one that stays as it is, with its libraries, while this process lives.
prepare_service() {
  local kind=node target=$NODE_JAR copy
  [[ $1 != sentinel ]] || kind=sentinel target=$SENTINEL_JAR
  [[ $1 != coordinator ]] || kind=coordinator target=$COORDINATOR_JAR
  [[ $1 != admin ]] || kind=admin target=$ADMIN_JAR
  if [[ ! -w $home ]]; then
    require_built "$target"
    jar=$home/$target
    return
  fi
  lock
  if [[ $kind == node ]] && is_node_stale; then
    build data-node/app "$NODE_JAR"
  elif [[ $kind == sentinel ]] && is_sentinel_stale; then
    build sentinel-service/app "$NODE_JAR" "$SENTINEL_JAR"
  elif [[ $kind == coordinator ]] && is_coordinator_stale; then
    build cluster-coordinator "$COORDINATOR_JAR"
  elif [[ $kind == admin ]] && is_stale "$ADMIN_JAR" common data-node admin-api; then
    build admin-api "$ADMIN_JAR"
  fi
  require_built "$target"
  find_or_make_copy "$kind" "$home/$target"
  jar=$copy/${target##*/}
  : >"$copy/pids/$$"
  remove_unused_copies "$kind"
  unlock
}

prepare_bench() {
  if [[ -w $home ]]; then
    lock
    if is_stale "$BENCH_JAR" common data-node sentinel-service system-tests ||
      is_node_stale || is_sentinel_stale || is_coordinator_stale; then
      build sentinel-service/app,cluster-coordinator,system-tests "$NODE_JAR" "$SENTINEL_JAR" "$COORDINATOR_JAR" "$BENCH_JAR"
    fi
    unlock
  fi
  require_built "$BENCH_JAR"
}

is_node_stale() {
  is_stale "$NODE_JAR" common data-node
}

is_sentinel_stale() {
  is_stale "$SENTINEL_JAR" common data-node sentinel-service
}

is_coordinator_stale() {
  is_stale "$COORDINATOR_JAR" common cluster-coordinator
}

require_built() {
  [[ -f $home/$1 ]] || fail "$home/$1 has not been built: run ./mvnw package"
}

# is_stale JAR SOURCE_DIRECTORY...: whether it needs a build. A deleted file shows in its directory's time.
is_stale() {
  [[ ${RUSSET_NO_BUILD:-0} == 0 ]] || return 1
  [[ -f $home/$1 ]] || return 0
  [[ -n $(cd "$home" && find pom.xml "${@:2}" \
    \( -path '*/src/test' -o -name target ! -path '*/src/*' \) -prune -o \
    \( -name pom.xml -o -path '*/src/main/*' \) -newer "$1" -print) ]]
}

# build MODULES JAR...
build() {
  local log=$state/build.log started=$state/build.started jar
  echo "russet: building; the first time, this downloads dependencies and can take a few minutes" >&2
  : >"$started"
  (
    cd "$home" || exit
    [[ ! -x ${java}c || $java != */bin/java ]] || export JAVA_HOME=${java%/bin/java}
    exec ./mvnw --batch-mode --quiet -Dquick -Dmaven.test.skip=true --projects "$1" --also-make package
  ) </dev/null >"$log" 2>&1 &
  builder=$!
  if ! wait "$builder"; then
    builder=''
    cat "$log" >&2
    fail "the build failed"
  fi
  builder='' built=yes
  # Dated from the start, so that a file saved during the build still counts as newer.
  for jar in "${@:2}"; do
    touch -r "$started" "$home/$jar"
  done
}

# find_or_make_copy KIND JAR: sets $copy to its directory.
find_or_make_copy() {
  local name=${2##*/}
  for copy in "$state/$1".*; do
    if [[ -d $copy/pids && ! $2 -nt $copy/$name && ! $2 -ot $copy/$name ]]; then
      return
    fi
  done
  copy=$(mktemp -d "$state/$1.XXXXXX")
  cp -pR "$2" "${2%/*}/lib" "$copy/"
  # Made last: a copy without it was interrupted.
  mkdir "$copy/pids"
}

remove_unused_copies() {
  local copy pid used
  for copy in "$state/$1".*; do
    used=''
    for pid in "$copy"/pids/*; do
      if is_alive "${pid##*/}"; then used=yes; else rm -f "$pid"; fi
    done
    [[ -n $used ]] || rm -rf "$copy"
  done
}

# Another user's process cannot be signalled, but ps sees it.
is_alive() {
  [[ $1 =~ ^[0-9]+$ ]] && { kill -0 "$1" || ps -p "$1"; } >/dev/null 2>&1
}

# Making a link is atomic everywhere, and macOS has no flock.
lock() {
  local holder waits=0
  mkdir -p "$state"
  [[ -w $state ]] || fail "cannot write to $state"
  until ln -s "$$" "$state/lock" 2>/dev/null; do
    if ! holder=$(readlink "$state/lock"); then
      ((++waits < 10000)) || fail "cannot create $state/lock"
    elif [[ $holder == "$$" ]] || ! is_alive "$holder"; then
      # Its holder was killed. Look again, in case another launcher has just taken over.
      [[ $(readlink "$state/lock") != "$holder" ]] || rm -f "$state/lock"
    else
      ((++waits != 40)) || echo "russet: waiting for process $holder, which holds $state/lock" >&2
      sleep 0.05
    fi
  done
  builder=''
  trap unlock EXIT
  trap 'exit 130' INT
  trap 'exit 143' TERM
}

unlock() {
  if [[ -n $builder ]]; then
    kill "$builder" 2>/dev/null || true
    wait "$builder" || true
  fi
  rm -f "$state/lock"
  trap - EXIT INT TERM
}
