/** The node's figures, as Prometheus reads them. */
@NullMarked
package io.russet.app.metrics;

import org.jspecify.annotations.NullMarked;
