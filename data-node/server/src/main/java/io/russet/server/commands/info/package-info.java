/** The INFO command. A field that has no true value here is left out. */
@NullMarked
package io.russet.server.commands.info;

import org.jspecify.annotations.NullMarked;
