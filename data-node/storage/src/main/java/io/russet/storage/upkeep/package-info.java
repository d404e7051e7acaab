/** Work that no command asks for: expiry, eviction and compaction, each in short slices. */
@NullMarked
package io.russet.storage.upkeep;

import org.jspecify.annotations.NullMarked;
