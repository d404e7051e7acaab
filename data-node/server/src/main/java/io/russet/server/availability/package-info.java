/** What the node can serve at the moment, and why not. */
@NullMarked
package io.russet.server.availability;

import org.jspecify.annotations.NullMarked;
