/** Strings. */
@NullMarked
package io.russet.storage.string;

import org.jspecify.annotations.NullMarked;
