/** Lists. */
@NullMarked
package io.russet.storage.list;

import org.jspecify.annotations.NullMarked;
