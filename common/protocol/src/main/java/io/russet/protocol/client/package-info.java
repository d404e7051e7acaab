/** Replies as values, and a small blocking client for tools and tests. */
@NullMarked
package io.russet.protocol.client;

import org.jspecify.annotations.NullMarked;
