/** What a node does for the Sentinels that watch it, and how it asks them for its role. */
@NullMarked
package io.russet.server.supervision;

import org.jspecify.annotations.NullMarked;
