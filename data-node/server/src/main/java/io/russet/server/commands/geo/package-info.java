/** Places on the Earth, as members of a sorted set whose scores are geohashes. */
@NullMarked
package io.russet.server.commands.geo;

import org.jspecify.annotations.NullMarked;
