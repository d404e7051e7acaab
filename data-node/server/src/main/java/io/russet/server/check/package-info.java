/** Checks data files without a node, and mends the end of an append-only file. */
@NullMarked
package io.russet.server.check;

import org.jspecify.annotations.NullMarked;
