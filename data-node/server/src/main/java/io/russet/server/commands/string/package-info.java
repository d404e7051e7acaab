/** Commands on strings. */
@NullMarked
package io.russet.server.commands.string;

import org.jspecify.annotations.NullMarked;
