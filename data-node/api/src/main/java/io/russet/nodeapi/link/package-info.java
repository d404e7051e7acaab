/** Calls to a node over RESP, each within a time limit. */
@NullMarked
package io.russet.nodeapi.link;

import org.jspecify.annotations.NullMarked;
