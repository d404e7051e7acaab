/** Commands on sets. */
@NullMarked
package io.russet.server.commands.set;

import org.jspecify.annotations.NullMarked;
