/** A node in cluster mode: it runs the bus, takes the role that the cluster gives it, and sends clients to their keys. */
@NullMarked
package io.russet.server.cluster;

import org.jspecify.annotations.NullMarked;
