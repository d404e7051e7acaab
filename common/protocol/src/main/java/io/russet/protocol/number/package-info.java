/** Numbers, parsed and printed as Redis does. */
@NullMarked
package io.russet.protocol.number;

import org.jspecify.annotations.NullMarked;
