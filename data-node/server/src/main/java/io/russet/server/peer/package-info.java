/** Connections that this node opens to another, on a worker. */
@NullMarked
package io.russet.server.peer;

import org.jspecify.annotations.NullMarked;
