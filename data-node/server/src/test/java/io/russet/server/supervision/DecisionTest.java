package io.russet.server.supervision;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.config.HostAndPort;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecisionTest {
    private static final HostAndPort OWN = new HostAndPort("own", 6379);
    private static final HostAndPort OTHER = new HostAndPort("other", 6379);

    @Test
    void minorityDecidesNothing() {
        assertThat(decide(answer(OTHER, 1, "them", "master"))).isInstanceOf(Decision.Wait.class);
    }

    @Test
    void highestEpochOutweighsAMajorityThatLags() {
        Answer lagging = answer(OWN, 1, "me", "master");
        assertThat(decide(lagging, lagging)).isEqualTo(new Decision.Lead());
        assertThat(decide(lagging, answer(OTHER, 2, "", "master,disconnected"), lagging))
                .isEqualTo(new Decision.Follow(OTHER));
    }

    @ParameterizedTest
    @ValueSource(strings = {"s_down", "o_down", "disconnected", "failover_in_progress", "unconfirmed"})
    void sentinelInDoubtDoesNotCountTowardsLeading(String flag) {
        Answer sure = answer(OWN, 1, "me", "master");
        Answer doubting = answer(OWN, 1, "me", "master," + flag);
        assertThat(decide(sure, doubting)).isInstanceOf(Decision.Wait.class);
        assertThat(decide(doubting, sure, sure)).isEqualTo(new Decision.Lead());
    }

    @Test
    void leaderThatStillGivesTheOldAddressLosesATie() {
        assertThat(decide(answer(OWN, 2, "me", "master,failover_in_progress"), answer(OTHER, 2, "them", "master")))
                .isEqualTo(new Decision.Follow(OTHER));
    }

    @Test
    void addressThatLooksOwnIsFollowedOnlyIfAnotherRunHasAnsweredThereSinceTheStart() {
        Answer live = new Answer(5000, OWN, 1, "them", Set.of("master"), 100, true);
        Answer lastRun = new Answer(5000, OWN, 1, "them", Set.of("master"), 5200, true);
        Answer down = new Answer(5000, OWN, 1, "them", Set.of("master", "s_down"), 100, true);

        assertThat(decide(live, live)).isEqualTo(new Decision.Follow(OWN));
        assertThat(decide(lastRun, lastRun)).isInstanceOf(Decision.Wait.class);
        assertThat(decide(down, down)).isInstanceOf(Decision.Wait.class);
    }

    private static Decision decide(Answer... answers) {
        return Decision.from(List.of(answers), 3, "me");
    }

    private static Answer answer(HostAndPort primary, long epoch, String runId, String flags) {
        return new Answer(0, primary, epoch, runId, Set.of(flags.split(",")), 0, primary.equals(OWN));
    }
}
