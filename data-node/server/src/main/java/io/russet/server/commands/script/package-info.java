/** The commands that load, run and stop scripts and functions. */
@NullMarked
package io.russet.server.commands.script;

import org.jspecify.annotations.NullMarked;
