/** What hashes, sets and sorted sets share: distinct members, packed while few and in a table when many. */
@NullMarked
package io.russet.storage.member;

import org.jspecify.annotations.NullMarked;
