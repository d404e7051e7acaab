/** Commands on hashes. */
@NullMarked
package io.russet.server.commands.hash;

import org.jspecify.annotations.NullMarked;
