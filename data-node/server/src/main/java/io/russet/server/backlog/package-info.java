/** Bytes that wait for replicas: in memory while they are few, and on disk beyond that. */
@NullMarked
package io.russet.server.backlog;

import org.jspecify.annotations.NullMarked;
