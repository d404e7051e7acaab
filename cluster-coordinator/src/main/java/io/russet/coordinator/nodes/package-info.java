/** Calls to data nodes, and the reading of their answers. */
@NullMarked
package io.russet.coordinator.nodes;

import org.jspecify.annotations.NullMarked;
