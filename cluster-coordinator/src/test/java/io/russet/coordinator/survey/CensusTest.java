package io.russet.coordinator.survey;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Survey;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.View;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** A node's id is a letter, and it answers at the port of that letter's code. */
class CensusTest {
    @Test
    void anotherClusterAtTheRecordedAddressesIsNotTakenOver() {
        Survey survey = new Census(
                        List.of(probe('x', "xy"), probe('y', "xy")), Map.of("a", address('x'), "b", address('y')))
                .survey(Set.of());

        assertThat(survey.nodes()).extracting(Node::standing).containsOnly(Node.Standing.FOREIGN);
    }

    @Test
    void aMemberThatHasJoinedAnotherClusterBringsNoneOfThatIn() {
        List<Probe> probes = List.of(probe('c', "cx"), probe('a', "abc"), probe('b', "abc"), probe('x', "cx"));

        Survey survey =
                new Census(probes, Map.of("a", address('a'), "b", address('b'), "c", address('c'))).survey(Set.of());

        assertThat(survey.members()).containsOnlyKeys("a", "b", "c");
        assertThat(survey.unrest()).contains("disagree");
    }

    @Test
    void ofTwoClustersNeitherIsAdopted() {
        Survey survey =
                new Census(List.of(probe('a', "ab"), probe('b', "ab"), probe('x', "x")), Map.of()).survey(Set.of());

        assertThat(survey.members()).isEmpty();
        assertThat(survey.unrest()).contains("not of one cluster");
    }

    @Test
    void noClusterIsMadeOfSparesWhileTheRecordedOneIsOutOfReach() {
        Probe silent = new Probe(new Node.Place(address('a'), "a", "h", ""), null, "does not answer");

        assertThat(new Census(List.of(silent), Map.of("a", address('a')))
                        .survey(Set.of())
                        .unrest())
                .contains("no member");
    }

    /** The first of those that it knows has all slots. */
    private static Probe probe(char id, String known) {
        String lines = known.chars()
                .mapToObj(other -> (char) other + " " + address((char) other) + "@1 " + (other == id ? "myself," : "")
                        + "master - 0 0 1 connected" + (other == known.charAt(0) ? " 0-16383" : ""))
                .collect(Collectors.joining("\n"));
        Node.Place place = new Node.Place(address(id), "" + id, "h", "");
        return new Probe(place, new Probe.Answer(place, View.parse(lines), new Info("role:master"), true), "");
    }

    private static String address(char id) {
        return "127.0.0.1:" + (int) id;
    }
}
