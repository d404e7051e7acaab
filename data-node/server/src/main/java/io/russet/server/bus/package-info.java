/** The cluster bus on the wire: Redis's packets, and the sockets that carry them. */
@NullMarked
package io.russet.server.bus;

import org.jspecify.annotations.NullMarked;
