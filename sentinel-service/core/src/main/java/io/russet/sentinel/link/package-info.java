/** A Sentinel's connections to data nodes and to other Sentinels. */
@NullMarked
package io.russet.sentinel.link;

import org.jspecify.annotations.NullMarked;
