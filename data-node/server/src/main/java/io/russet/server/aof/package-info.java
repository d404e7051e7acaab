/** The append-only file, in Redis 7's layout: a base, increments, and a manifest that lists them. */
@NullMarked
package io.russet.server.aof;

import org.jspecify.annotations.NullMarked;
