/** Lets a service that holds no data, such as Sentinel, speak RESP through a node's sockets, users and limits. */
@NullMarked
package io.russet.server.guest;

import org.jspecify.annotations.NullMarked;
