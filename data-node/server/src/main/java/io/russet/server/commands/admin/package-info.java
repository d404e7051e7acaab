/** Commands about the node. */
@NullMarked
package io.russet.server.commands.admin;

import org.jspecify.annotations.NullMarked;
