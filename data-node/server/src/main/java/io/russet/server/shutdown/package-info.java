/** Stopping a node with nothing lost. */
@NullMarked
package io.russet.server.shutdown;

import org.jspecify.annotations.NullMarked;
