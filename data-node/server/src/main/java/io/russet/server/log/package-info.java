/** The node's log. */
@NullMarked
package io.russet.server.log;

import org.jspecify.annotations.NullMarked;
