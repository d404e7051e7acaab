package io.russet.server.gossip;

/** Whether a primary may vote in an epoch. The simulator passes a broken one, to show that it would notice. */
@FunctionalInterface
public interface VoteRule {
    VoteRule ONCE_IN_EACH_EPOCH = (epoch, lastVoted) -> epoch > lastVoted;

    boolean allows(long epoch, long lastVoted);
}
