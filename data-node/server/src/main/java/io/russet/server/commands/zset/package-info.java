/** Commands on sorted sets. */
@NullMarked
package io.russet.server.commands.zset;

import org.jspecify.annotations.NullMarked;
