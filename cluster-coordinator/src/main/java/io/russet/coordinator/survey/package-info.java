/** Finds the nodes, asks them, and works out which of them are the cluster. */
@NullMarked
package io.russet.coordinator.survey;

import org.jspecify.annotations.NullMarked;
