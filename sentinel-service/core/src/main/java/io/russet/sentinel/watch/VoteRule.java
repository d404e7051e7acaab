package io.russet.sentinel.watch;

/** Whether a vote may be given. It is a parameter so that the simulator can show that it catches a wrong one. */
@FunctionalInterface
public interface VoteRule {
    VoteRule ONCE_IN_EACH_EPOCH = (epoch, lastVotedEpoch) -> epoch > lastVotedEpoch;

    boolean allows(long epoch, long lastVotedEpoch);
}
