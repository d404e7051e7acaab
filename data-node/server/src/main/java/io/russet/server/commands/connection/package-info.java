/** Commands about a client's own connection and those of others. */
@NullMarked
package io.russet.server.commands.connection;

import org.jspecify.annotations.NullMarked;
