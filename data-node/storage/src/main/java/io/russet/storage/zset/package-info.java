/** Sorted sets. */
@NullMarked
package io.russet.storage.zset;

import org.jspecify.annotations.NullMarked;
