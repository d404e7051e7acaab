# shellcheck shell=bash
# Every JVM and allocator setting, each with its reason.

# The benchmark's own JVM should take as little CPU as it can from the servers that it measures.
bench_options=(-XX:+UseSerialGC -XX:-UsePerfData --enable-native-access=ALL-UNNAMED)

# What a Sentinel and a coordinator are allowed for when memory is shared out.
SENTINEL_MB=256
COORDINATOR_MB=448

# Sets $jvm_options to those of every service.
set_common_options() {
  jvm_options=(
    # Growing the heap takes a full collection, so start with room to spare. Untouched pages cost nothing.
    -Xms64m
    # A heap that a huge request has swollen shrinks at the next full collection, not over the next four.
    -XX:-ShrinkHeapInSteps
    # With so little on the heap, the simplest collector has the cheapest barriers and no threads of its own.
    -XX:+UseSerialGC
    # All of the young generation becomes resident, so it is small and never grows.
    -Xmn16m
    # Class metadata passing this size forces a full collection. The default is passed while Spring starts.
    -XX:MetaspaceSize=128m
    # The statistics file is memory-mapped, and a write to it can stall a collection behind the disk.
    -XX:-UsePerfData
    # Turns off the cache of DNS answers. A system property cannot: the JDK's own security file overrides it.
    "-Djava.security.properties=$home/launcher/java.security"

    # Netty loads its native transports, and frees direct buffers without waiting for a collection.
    --enable-native-access=ALL-UNNAMED
    # With these it takes memory straight from malloc. The JDK would clear each chunk, faulting all of it in at once,
    # and at the limit would stop everything for a collection.
    --add-opens=java.base/java.nio=ALL-UNNAMED
    -Dio.netty.tryReflectionSetAccessible=true
    # Leak detection records a stack trace for a sample of buffers.
    -Dio.netty.leakDetection.level=disabled
    # Only for channel ids. Without it Netty searches for a MAC address, and warns if there is none.
    -Dio.netty.machineId=02:00:00:00:00:01
  )
  if [[ -d $home/services/META-INF/native ]]; then
    # Netty would unpack its transports to /tmp, and fall back to NIO where that is read-only or runs no programs.
    jvm_options+=("-Djava.library.path=$home/services/META-INF/native")
  fi
  if ((java_version >= 23)); then
    # Netty's fast buffer access and JCTools' queues use Unsafe, which otherwise warns or is turned off.
    jvm_options+=(--sun-misc-unsafe-memory-access=allow)
  fi
  if ((java_version >= 22)) && [[ $OSTYPE == linux-gnu* ]]; then
    # The compilers free some 20 MB after start-up, which glibc keeps until it is asked to return it.
    jvm_options+=(-XX:TrimNativeHeapInterval=5000)
  fi
  # With no core to spare, the compilers take turns with the command thread, so let them give way to it. The JVM then
  # sets every thread's niceness, which must not undo the user's, and warns anyone but root that it might need root.
  if [[ $OSTYPE == linux* ]] && (($(nproc) <= 2 && $(nice) == 0)); then
    jvm_options+=(-XX:ThreadPriorityPolicy=1 -XX:CompilerThreadPriority=7 -XX:-PrintWarnings)
  fi
}

# set_control_options HEAP_MB: for a service that holds no data.
set_control_options() {
  set_common_options
  jvm_options+=(
    "-Xmx${1}m"
    -XX:MaxDirectMemorySize=64m
    # It mostly waits, so the optimizing compiler would cost more than it saved, and take the cores from nodes on the same machine.
    -XX:TieredStopAtLevel=1
  )
}

# Sets $jvm_options for a data node, and exports its allocator settings.
set_node_options() {
  find_memory

  # Classes, compiled code, thread stacks and the compilers' working memory. A container is also charged for its page tables.
  local jvm_mb=$((128 + memory_mb / 256))
  # The heap holds connections, requests and temporaries. Its ceiling leaves room for a 512 MB argument.
  local heap_mb=$((memory_mb / 4 < 2048 ? memory_mb / 4 : 2048))
  # The rest is for data, which lives in direct buffers. The node refuses writes as it nears this.
  local direct_mb=$((memory_mb - heap_mb - jvm_mb))

  set_common_options
  jvm_options+=(
    "-XX:MaxDirectMemorySize=${direct_mb}m"
    "-Xmx${heap_mb}m"
    -XX:CompileCommand=quiet
    # Compiled apart, a command that is new to the node does not throw away the code for the network, or the reverse.
    "-XX:CompileCommand=dontinline,io.russet.server.engine.Dispatcher::run"
    "-XX:CompileCommand=dontinline,io.russet.server.engine.BatchRunner::run"
  )

  # Blocks of data are mapped one by one, so that freeing one returns it to the system...
  local tunables=glibc.malloc.mmap_threshold=1048576
  # ...and on huge pages, which saves a TLB miss on most lookups.
  tunables+=:glibc.malloc.hugetlb=1
  export GLIBC_TUNABLES=$tunables${GLIBC_TUNABLES:+:$GLIBC_TUNABLES}
}

# The user's come last, because the last of two settings wins.
add_user_options() {
  local option
  set -f
  for option in ${RUSSET_JAVA_OPTS:-}; do
    jvm_options+=("$option")
  done
  set +f
}
