/** Takes one snapshot at a time to a file or to replicas: the walk on the command thread, the rest on a worker. */
@NullMarked
package io.russet.server.snapshot;

import org.jspecify.annotations.NullMarked;
