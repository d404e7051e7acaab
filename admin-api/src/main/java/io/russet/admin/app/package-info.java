/** The process: its properties, its parts, and its probes and metrics. */
@NullMarked
package io.russet.admin.app;

import org.jspecify.annotations.NullMarked;
