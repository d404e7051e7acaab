/** The machine that runs compiled functions. A state and all its values belong to one thread. */
@NullMarked
package io.russet.lua.vm;

import org.jspecify.annotations.NullMarked;
