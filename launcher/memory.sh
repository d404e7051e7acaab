# shellcheck shell=bash
# Finds how much memory a node may use. jvm-options.sh divides it.

LEAST_MEMORY_MB=256

# Sets $memory_mb to RUSSET_MEMORY, or to the lower of the machine's memory and the control group's limit.
find_memory() {
  if [[ -n ${RUSSET_MEMORY:-} ]]; then
    parse_memory "$RUSSET_MEMORY"
  else
    find_physical_memory
    apply_cgroup_limits /proc/self/cgroup /sys/fs/cgroup
  fi
  ((memory_mb >= LEAST_MEMORY_MB)) || fail "a node needs at least $LEAST_MEMORY_MB MB of memory, and has $memory_mb MB"
}

parse_memory() {
  local pattern='^([0-9]{1,9})([mMgGtT])[iI]?[bB]?$'
  [[ $1 =~ $pattern ]] || fail "RUSSET_MEMORY is '$1': expected a whole number with a unit, such as 512m or 8g"
  memory_mb=$((10#${BASH_REMATCH[1]}))
  case ${BASH_REMATCH[2]} in
    [gG]) memory_mb=$((memory_mb << 10)) ;;
    [tT]) memory_mb=$((memory_mb << 20)) ;;
  esac
}

find_physical_memory() {
  local kilobytes bytes
  if [[ -r /proc/meminfo ]]; then
    read -r _ kilobytes _ </proc/meminfo
    memory_mb=$((kilobytes >> 10))
  elif bytes=$(PATH=$PATH:/usr/sbin:/sbin sysctl -n hw.memsize 2>/dev/null || sysctl -n hw.physmem 2>/dev/null); then
    memory_mb=$((bytes >> 20))
  else
    fail "cannot tell how much memory this machine has: set RUSSET_MEMORY, for example to 2g"
  fi
}

# apply_cgroup_limits MEMBERSHIP_FILE MOUNT: lowers $memory_mb to the limit of our group, in version 1 or 2.
apply_cgroup_limits() {
  local controllers group
  [[ -r $1 ]] || return 0
  while IFS=: read -r _ controllers group; do
    case ,$controllers, in
      ,,) apply_inherited_limit "$2" "$group" memory.max ;;
      *,memory,*) apply_inherited_limit "$2/memory" "$group" memory.limit_in_bytes ;;
    esac
  done <"$1"
}

# A limit on any ancestor binds too, and a container may see its own group as the root.
apply_inherited_limit() {
  local mount=$1 group=${2%/} file=$3 bytes
  while true; do
    if [[ -r $mount$group/$file ]]; then
      read -r bytes <"$mount$group/$file" || true
      if [[ $bytes =~ ^[0-9]{1,18}$ ]] && ((bytes >> 20 < memory_mb)); then
        memory_mb=$((bytes >> 20))
      fi
    fi
    [[ $group == */* ]] || break
    group=${group%/*}
  done
}
