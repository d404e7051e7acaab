# shellcheck shell=bash
# A class-data archive holds the classes that a service needs to start, already parsed and verified.
# The JVM checks it against its own build and the jars, and starts without one that does not match.

record_classes() {
  local archive=${jar%.jar}-$java_version.jsa
  # Renamed into place, because running services have the old one mapped, and half a file must never be.
  if "$java" "${jvm_options[@]}" "-XX:ArchiveClassesAtExit=$archive.$$" \
    -cp "$jar" "$package.Rehearsal" </dev/null >/dev/null && [[ -s $archive.$$ ]]; then
    mv -f "$archive.$$" "$archive"
  else
    rm -f "$archive.$$"
    return 1
  fi
}

use_recorded_classes() {
  local archive=${jar%.jar}-$java_version.jsa
  if [[ -r $archive ]]; then
    jvm_options+=("-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off')
    # Mapped where it was recorded, as in Java 17. At a random address all of it would have to be read and patched.
    jvm_options+=(-XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0)
  fi
}
