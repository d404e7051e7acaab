/** Databases and keys as commands see them, and the gate that every change passes. */
@NullMarked
package io.russet.storage.keyspace;

import org.jspecify.annotations.NullMarked;
