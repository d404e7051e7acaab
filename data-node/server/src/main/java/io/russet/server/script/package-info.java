/** Scripts and functions: their sandboxes, the {@code redis} table, and conversions between RESP and Lua. */
@NullMarked
package io.russet.server.script;

import org.jspecify.annotations.NullMarked;
