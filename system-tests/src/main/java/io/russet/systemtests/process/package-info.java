/** Servers and tools as child processes, on loopback and in temporary directories. */
@NullMarked
package io.russet.systemtests.process;

import org.jspecify.annotations.NullMarked;
