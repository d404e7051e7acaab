package io.russet.sentinel.simulation;

import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.SavedState;

/** No epoch or vote goes back across a crash: all that a Sentinel says is on its disk at that moment, and the disk only moves on. */
final class NothingIsForgotten implements Invariant {
    @Override
    public void onVote(SimulatedSentinel voter, String candidate, long epoch) {
        require(epoch <= group(voter.disk()).leaderEpoch(), voter, "told of a vote that is not on its disk");
    }

    @Override
    public void onAsk(SimulatedSentinel asker, long epoch) {
        require(epoch <= asker.disk().currentEpoch(), asker, "asked in an epoch that is not on its disk");
    }

    @Override
    public void onHello(SimulatedSentinel sender, Hello hello) {
        SavedState disk = sender.disk();
        require(
                hello.currentEpoch() <= disk.currentEpoch()
                        && hello.configEpoch() <= group(disk).configEpoch(),
                sender,
                "announced an epoch that is not on its disk");
    }

    @Override
    public void onWrite(SimulatedSentinel owner, SavedState before, SavedState after) {
        require(
                after.currentEpoch() >= before.currentEpoch()
                        && group(after).configEpoch() >= group(before).configEpoch()
                        && group(after).leaderEpoch() >= group(before).leaderEpoch(),
                owner,
                "saved an earlier epoch than it had");
    }

    private static SavedState.Group group(SavedState state) {
        return state.groups().get(World.GROUP);
    }
}
