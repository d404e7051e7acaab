/** Lua's values. Nil is null, and booleans and numbers are Java's {@code Boolean} and {@code Double}. */
@NullMarked
package io.russet.lua.value;

import org.jspecify.annotations.NullMarked;
