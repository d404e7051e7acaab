/** Builds a keyspace from an RDB stream: a worker decodes it, and the command thread stores it between clients' turns. */
@NullMarked
package io.russet.server.loading;

import org.jspecify.annotations.NullMarked;
