/** Clients that wait on keys: for a change that spoils a transaction, or for an element to pop. */
@NullMarked
package io.russet.server.waiting;

import org.jspecify.annotations.NullMarked;
