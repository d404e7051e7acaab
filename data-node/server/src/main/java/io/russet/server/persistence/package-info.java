/** The RDB file, and what a node loads as it starts. */
@NullMarked
package io.russet.server.persistence;

import org.jspecify.annotations.NullMarked;
