/** A node as a process: its command line, signals, pid file and exit status. */
@NullMarked
package io.russet.app;

import org.jspecify.annotations.NullMarked;
