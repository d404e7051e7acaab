/** Strings that summarise a set in little memory: HyperLogLog counters and Bloom filters. */
@NullMarked
package io.russet.server.commands.sketch;

import org.jspecify.annotations.NullMarked;
