#!/usr/bin/env bash
# Runs Maven: the version pinned in .mvn/maven.properties if it is cached or MVNW_REPOURL names a
# Maven repository to get it from, and otherwise the installed one.
set -euo pipefail

fail() {
  printf 'mvnw: %s\n' "$*" >&2
  exit 1
}

pinned() {
  sed -n "s/^$1=//p" "$(dirname -- "${BASH_SOURCE[0]}")/.mvn/maven.properties"
}

sha256() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}

download() {
  local archive=$scratch/maven.tar.gz
  local url=${MVNW_REPOURL%/}/org/apache/maven/apache-maven/$version/apache-maven-$version-bin.tar.gz
  if command -v curl >/dev/null; then
    curl -fsSL -o "$archive" "$url"
  elif command -v wget >/dev/null; then
    wget -q -O "$archive" "$url"
  else
    fail "downloading Maven needs curl or wget"
  fi || fail "could not download Maven $version from MVNW_REPOURL"
  [[ $(sha256 <"$archive") == "$(pinned sha256)" ]] ||
    fail "the Maven $version at MVNW_REPOURL does not match the checksum in .mvn/maven.properties"
  tar -xzf "$archive" -C "$scratch"
  # One rename, so that another mvnw sees all of it or nothing. That one may have been first.
  mv "$scratch/apache-maven-$version" "$cache/" 2>/dev/null || [[ -x $maven ]] || fail "could not write to $cache"
}

# The name of Maven's core jar gives the version without starting a JVM.
installed_version() {
  local jar
  for jar in "$(dirname -- "$(readlink -f -- "$1" 2>/dev/null)")"/../lib/maven-core-*.*.*.jar; do
    if [[ -f $jar ]]; then
      basename -- "${jar##*/maven-core-}" .jar
      return
    fi
  done
  "$1" -B --version 2>/dev/null | sed -n 's/.*Apache Maven \([0-9][0-9.]*\).*/\1/p'
}

version=$(pinned version)
cache=${MAVEN_USER_HOME:-${HOME:-~}/.m2}/wrapper/russet
maven=$cache/apache-maven-$version/bin/mvn

[[ -n ${JAVA_HOME:-} ]] || command -v java >/dev/null || fail "Java was not found: install JDK 17 or newer"

if [[ ! -x $maven && -n ${MVNW_REPOURL:-} ]]; then
  mkdir -p "$cache"
  scratch=$(mktemp -d "$cache/download.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  download
  rm -rf "$scratch"
fi

if [[ ! -x $maven ]]; then
  advice="install Maven 3.8 or newer, or set MVNW_REPOURL to a Maven repository to download $version from"
  maven=$(command -v mvn) || fail "Maven was not found: $advice"
  found=$(installed_version "$maven") || fail "$maven does not run: check JAVA_HOME"
  case $found in
    [0-2].* | 3.[0-7].*) fail "Maven $found is too old: $advice" ;;
  esac
fi

exec "$maven" "$@"
