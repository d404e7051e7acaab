/** A node's part in the cluster's agreement, as a state machine without I/O: events and the time go in, and effects come out. */
@NullMarked
package io.russet.server.gossip;

import org.jspecify.annotations.NullMarked;
