/** Commands that save, load and move data in the RDB format. */
@NullMarked
package io.russet.server.commands.persistence;

import org.jspecify.annotations.NullMarked;
