/** Elements stored one after another, with no pointers. */
@NullMarked
package io.russet.storage.packed;

import org.jspecify.annotations.NullMarked;
