package io.russet.coordinator.survey;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.nodes.NodeClient;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.View;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What came of asking at one place: an answer, or else the failure. */
record Probe(Node.Place place, @Nullable Answer answer, String failure) {
    record Answer(Node.Place place, View view, Info info, boolean serving) {
        String id() {
            return view.me().id();
        }
    }

    static Probe of(Node.Place place, NodeClient client, Duration limit) {
        try {
            List<Resp> replies = client.askAll(
                    List.of(new Object[] {"INFO"}, new Object[] {"CLUSTER", "NODES"}, new Object[] {"CLUSTER", "INFO"}),
                    limit);
            boolean serving = new Info(replies.get(2).text()).saysClusterIsUp();
            return new Probe(
                    place,
                    new Answer(
                            place,
                            View.parse(replies.get(1).text()),
                            new Info(replies.get(0).text()),
                            serving),
                    "");
        } catch (Refusal e) {
            return new Probe(place, null, e.reason().replaceFirst("^" + Pattern.quote(place.address()) + " ", ""));
        } catch (IllegalStateException | IllegalArgumentException e) {
            return new Probe(place, null, "gives answers that cannot be read");
        }
    }
}
