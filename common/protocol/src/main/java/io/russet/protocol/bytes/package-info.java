/** Binary-safe strings. */
@NullMarked
package io.russet.protocol.bytes;

import org.jspecify.annotations.NullMarked;
