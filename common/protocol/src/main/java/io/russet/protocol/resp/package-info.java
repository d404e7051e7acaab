/** A server's side of RESP: requests in, replies out, with no allocation for either. */
@NullMarked
package io.russet.protocol.resp;

import org.jspecify.annotations.NullMarked;
