/** Commands on lists. */
@NullMarked
package io.russet.server.commands.list;

import org.jspecify.annotations.NullMarked;
