/** Hashes. */
@NullMarked
package io.russet.storage.hash;

import org.jspecify.annotations.NullMarked;
