/** Memory outside the Java heap, counted to the byte. Like all of storage, it belongs to the command thread. */
@NullMarked
package io.russet.storage.memory;

import org.jspecify.annotations.NullMarked;
