# shellcheck shell=bash
# Chooses the Java to run on.

OLDEST_JAVA=17

# Sets $java (the program) and $java_version (such as 25) to RUSSET_JAVA_HOME's, or to the newest found.
# JAVA_HOME only wins a tie: it is usually set for the sake of some other program.
find_java() {
  local candidate
  java='' java_version=0
  if [[ -n ${RUSSET_JAVA_HOME:-} ]]; then
    consider_java "$RUSSET_JAVA_HOME"
    [[ -n $java ]] || fail "RUSSET_JAVA_HOME is $RUSSET_JAVA_HOME, which has no working bin/java"
  else
    [[ -z ${JAVA_HOME:-} ]] || consider_java "$JAVA_HOME"
    if candidate=$(command -v java); then
      candidate=$(readlink -f "$candidate" 2>/dev/null) || candidate=$(command -v java)
      consider_java "${candidate%/bin/java}" "$candidate"
    fi
    for candidate in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* \
      {,"${HOME:-}"}/Library/Java/JavaVirtualMachines/*/Contents/Home \
      {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
      "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
      [[ ! -f $candidate/release ]] || consider_java "$candidate"
    done
    [[ -n $java ]] || fail "Java was not found: install Java $OLDEST_JAVA or newer, or set RUSSET_JAVA_HOME"
  fi
  ((java_version >= OLDEST_JAVA)) || fail "$java is too old: Java $OLDEST_JAVA or newer is needed"
}

# consider_java HOME [PROGRAM]: takes it if it is newer than the best so far.
consider_java() {
  local program=${2:-$1/bin/java} pattern='(JAVA_VERSION=| version )"([0-9]+)' description
  [[ -x $program ]] || return 0
  # Reading the release file is much quicker than asking, but a version manager's shim has none.
  if [[ -r $1/release ]]; then
    IFS= read -r -d '' description <"$1/release" || true
  else
    description=$("$program" -version 2>&1) || return 0
  fi
  if [[ $description =~ $pattern ]] && ((BASH_REMATCH[2] > java_version)); then
    java=$program
    java_version=${BASH_REMATCH[2]}
  fi
}
