/** The REST routes over the whole deployment, and the console's files. */
@NullMarked
package io.russet.admin.api;

import org.jspecify.annotations.NullMarked;
