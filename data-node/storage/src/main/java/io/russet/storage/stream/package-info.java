/** Streams: entries in packed blocks under an ordered index, and their consumer groups. */
@NullMarked
package io.russet.storage.stream;

import org.jspecify.annotations.NullMarked;
