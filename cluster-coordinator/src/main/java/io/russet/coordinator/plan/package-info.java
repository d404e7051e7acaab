/** Finds the steps from a survey to a shape. It does no I/O, and the same input gives the same plan. */
@NullMarked
package io.russet.coordinator.plan;

import org.jspecify.annotations.NullMarked;
