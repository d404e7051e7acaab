/** From source text, by way of a syntax tree, to instructions for a register machine. */
@NullMarked
package io.russet.lua.compiler;

import org.jspecify.annotations.NullMarked;
