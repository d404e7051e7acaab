/** Sentinel without Spring. {@link io.russet.sentinel.Sentinel} starts and stops one. */
@NullMarked
package io.russet.sentinel;

import org.jspecify.annotations.NullMarked;
