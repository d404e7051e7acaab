/** A node's side of replication towards its replicas, whether it is their primary or passes on its own primary's stream. */
@NullMarked
package io.russet.server.primary;

import org.jspecify.annotations.NullMarked;
