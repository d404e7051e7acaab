/** Files that survive a crash, and the ways in which bytes get to them. None of it waits on the command thread. */
@NullMarked
package io.russet.server.disk;

import org.jspecify.annotations.NullMarked;
