/** Counters, for INFO and for metrics. */
@NullMarked
package io.russet.server.stats;

import org.jspecify.annotations.NullMarked;
