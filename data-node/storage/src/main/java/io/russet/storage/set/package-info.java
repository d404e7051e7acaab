/** Sets. */
@NullMarked
package io.russet.storage.set;

import org.jspecify.annotations.NullMarked;
