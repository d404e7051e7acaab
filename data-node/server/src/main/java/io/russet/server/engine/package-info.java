/** The command thread: it admits and runs requests, and does the upkeep between them. It knows no sockets. */
@NullMarked
package io.russet.server.engine;

import org.jspecify.annotations.NullMarked;
