/** A data node that can be started and stopped in any JVM, any number of times. */
@NullMarked
package io.russet.server;

import org.jspecify.annotations.NullMarked;
