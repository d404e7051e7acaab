/** Work that outlasts its request: saves, backups and restores. */
@NullMarked
package io.russet.nodeapi.work;

import org.jspecify.annotations.NullMarked;
