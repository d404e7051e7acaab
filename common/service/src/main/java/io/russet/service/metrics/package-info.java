/** Figures in the form that Prometheus reads. */
@NullMarked
package io.russet.service.metrics;

import org.jspecify.annotations.NullMarked;
