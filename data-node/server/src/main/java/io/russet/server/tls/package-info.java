/** TLS for clients and between nodes, from PEM files. */
@NullMarked
package io.russet.server.tls;

import org.jspecify.annotations.NullMarked;
