/** Measures a node beside Redis. Each {@code Section} prints its own tables. */
@NullMarked
package io.russet.systemtests.bench;

import org.jspecify.annotations.NullMarked;
