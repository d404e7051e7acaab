/** What one node says of its clients, keys, configuration and users, as values for JSON. */
@NullMarked
package io.russet.nodeapi.inspect;

import org.jspecify.annotations.NullMarked;
