/** Sentinel as a state machine: events and the time go in, effects come out. Only one thread may call it, and it does no I/O. */
@NullMarked
package io.russet.sentinel.watch;

import org.jspecify.annotations.NullMarked;
