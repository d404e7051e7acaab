/** Commands on streams and their consumer groups. */
@NullMarked
package io.russet.server.commands.stream;

import org.jspecify.annotations.NullMarked;
