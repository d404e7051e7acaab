package io.russet.sentinel.watch;

/** Where this Sentinel stands in a failover that it leads, or hopes to. */
sealed interface Phase {
    /** As {@code SENTINEL MASTER} has it. */
    String label();

    long sinceMs();

    /** It cannot stand for election yet. */
    record Waiting(long sinceMs) implements Phase {
        @Override
        public String label() {
            return "wait_start";
        }
    }

    /** Its own vote is on its way to disk. */
    record Standing(long sinceMs) implements Phase {
        @Override
        public String label() {
            return "wait_start";
        }
    }

    record Electing(long sinceMs, boolean hasOwnVote) implements Phase {
        @Override
        public String label() {
            return "wait_start";
        }
    }

    /** It waits for fresh reports. */
    record Selecting(long sinceMs) implements Phase {
        @Override
        public String label() {
            return "select_slave";
        }
    }

    /** The primary has been asked to pause, let the replica catch up, and swap roles with it. */
    record HandingOver(long sinceMs, Server chosen) implements Phase {
        @Override
        public String label() {
            return "wait_promotion";
        }
    }

    record Promoting(long sinceMs, Server chosen, long orderedMs) implements Phase {
        @Override
        public String label() {
            return "wait_promotion";
        }
    }

    /** The group has its new primary, and the other nodes are being told to follow it. */
    record Reconfiguring(long sinceMs) implements Phase {
        @Override
        public String label() {
            return "reconf_slaves";
        }
    }
}
