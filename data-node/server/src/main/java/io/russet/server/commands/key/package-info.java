/** Commands on keys of any type, and on whole databases. */
@NullMarked
package io.russet.server.commands.key;

import org.jspecify.annotations.NullMarked;
