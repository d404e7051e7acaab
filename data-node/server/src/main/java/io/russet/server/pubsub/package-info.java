/** Publish and subscribe, and the notifications about keys that travel on it. */
@NullMarked
package io.russet.server.pubsub;

import org.jspecify.annotations.NullMarked;
