/** The life of a session: signing in, transactions, and being reset. */
@NullMarked
package io.russet.server.session;

import org.jspecify.annotations.NullMarked;
