/** What commands of several types have in common. */
@NullMarked
package io.russet.server.commands.common;

import org.jspecify.annotations.NullMarked;
