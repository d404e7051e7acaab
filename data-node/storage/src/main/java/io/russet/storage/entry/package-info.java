/** Keys as they lie in memory, below the change gate. Nothing outside storage may use this package. */
@NullMarked
package io.russet.storage.entry;

import org.jspecify.annotations.NullMarked;
