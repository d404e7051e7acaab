/** The hash table behind the keyspace and the large collections. */
@NullMarked
package io.russet.storage.index;

import org.jspecify.annotations.NullMarked;
