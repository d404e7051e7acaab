/** The stream of deterministic effects from which another node or a file can follow this one. */
@NullMarked
package io.russet.server.changes;

import org.jspecify.annotations.NullMarked;
