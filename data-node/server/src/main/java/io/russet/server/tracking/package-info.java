/** Client-side caching: telling clients when the keys that they hold have changed. */
@NullMarked
package io.russet.server.tracking;

import org.jspecify.annotations.NullMarked;
