/** Sockets, on Netty: they turn bytes into batches for the engine, and carry its replies back. */
@NullMarked
package io.russet.server.net;

import org.jspecify.annotations.NullMarked;
