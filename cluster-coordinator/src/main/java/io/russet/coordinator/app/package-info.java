/** The coordinator's process: its settings, lifecycle, probes and metrics. */
@NullMarked
package io.russet.coordinator.app;

import org.jspecify.annotations.NullMarked;
