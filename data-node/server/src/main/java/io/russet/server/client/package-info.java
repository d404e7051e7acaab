/** Connected clients as the command thread sees them: their state, their replies and their limits. */
@NullMarked
package io.russet.server.client;

import org.jspecify.annotations.NullMarked;
