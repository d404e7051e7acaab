/** A node's side of replication towards its primary. */
@NullMarked
package io.russet.server.replica;

import org.jspecify.annotations.NullMarked;
