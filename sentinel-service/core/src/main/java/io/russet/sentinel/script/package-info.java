/** The programs that a Sentinel runs to notify people and to reconfigure clients. */
@NullMarked
package io.russet.sentinel.script;

import org.jspecify.annotations.NullMarked;
