/** A Sentinel's figures, as Prometheus reads them. */
@NullMarked
package io.russet.sentinel.app.metrics;

import org.jspecify.annotations.NullMarked;
