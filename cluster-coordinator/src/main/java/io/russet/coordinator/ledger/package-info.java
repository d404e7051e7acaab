/** What the coordinator must not forget, in a Raft log that its members share. */
@NullMarked
package io.russet.coordinator.ledger;

import org.jspecify.annotations.NullMarked;
