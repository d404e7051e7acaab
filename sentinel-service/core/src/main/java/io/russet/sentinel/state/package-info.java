/** The {@code sentinel} lines of the configuration file, which are also the saved state, in Redis's format. */
@NullMarked
package io.russet.sentinel.state;

import org.jspecify.annotations.NullMarked;
