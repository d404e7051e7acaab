/** What a command is: its declaration, the table of all, and the call that its handler gets. */
@NullMarked
package io.russet.server.command;

import org.jspecify.annotations.NullMarked;
