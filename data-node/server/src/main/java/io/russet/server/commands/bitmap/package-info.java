/** Strings as arrays of bits. Bit 0 is the highest of the first byte. */
@NullMarked
package io.russet.server.commands.bitmap;

import org.jspecify.annotations.NullMarked;
