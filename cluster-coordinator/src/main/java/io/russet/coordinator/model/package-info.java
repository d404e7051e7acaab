/** The values that the coordinator works with: a shape, a survey of the cluster, a plan and an operation. */
@NullMarked
package io.russet.coordinator.model;

import org.jspecify.annotations.NullMarked;
