/** Atomic slot migration: the copy of the slots and of their changes, up to the switch that the bus decides. */
@NullMarked
package io.russet.server.migration;

import org.jspecify.annotations.NullMarked;
