/** Who may sign in, what they may do, and the record of what was refused. */
@NullMarked
package io.russet.server.access;

import org.jspecify.annotations.NullMarked;
