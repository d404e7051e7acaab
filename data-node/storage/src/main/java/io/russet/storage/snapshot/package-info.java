/** A point-in-time walk of the keyspace that needs no fork. */
@NullMarked
package io.russet.storage.snapshot;

import org.jspecify.annotations.NullMarked;
