/** The libraries {@code cjson} and {@code cmsgpack}. */
@NullMarked
package io.russet.lua.codec;

import org.jspecify.annotations.NullMarked;
