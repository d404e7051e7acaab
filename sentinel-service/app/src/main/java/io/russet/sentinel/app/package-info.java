/** A Sentinel as a process. */
@NullMarked
package io.russet.sentinel.app;

import org.jspecify.annotations.NullMarked;
