/** The standard libraries that need no operating system, and {@code bit} and {@code struct}. */
@NullMarked
package io.russet.lua.library;

import org.jspecify.annotations.NullMarked;
