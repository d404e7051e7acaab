package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Descriptions.bulk;

import io.russet.protocol.client.Resp;
import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Numbers;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.view.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The subcommands by which clients and other Sentinels ask. */
final class Queries {
    private final Watcher watcher;
    private final Context context;

    Queries(Watcher watcher) {
        this.watcher = watcher;
        context = watcher.context;
    }

    List<Subcommand> subcommands() {
        return List.of(
                new Subcommand("myid", 2, "", "Gives this Sentinel's id.", request -> request.reply(bulk(context.id))),
                new Subcommand(
                        "masters",
                        2,
                        "",
                        "Describes every group.",
                        request -> request.reply(
                                list(watcher.groups.values().stream().map(group -> Descriptions.of(group.primary()))))),
                new Subcommand(
                        "master",
                        3,
                        "<group>",
                        "Describes a group and its primary.",
                        request ->
                                request.reply(Descriptions.of(groupOf(request).primary()))),
                new Subcommand("replicas", 3, "<group>", "Describes a group's replicas.", this::replicas),
                new Subcommand("slaves", 3, "<group>", "Is the old name of REPLICAS.", this::replicas),
                new Subcommand(
                        "sentinels",
                        3,
                        "<group>",
                        "Describes a group's other Sentinels.",
                        request -> request.reply(
                                list(groupOf(request).peers.all().stream().map(Descriptions::of)))),
                new Subcommand(
                        "get-master-addr-by-name",
                        3,
                        "<group>",
                        "Gives the host and port of a group's primary.",
                        this::address),
                new Subcommand(
                        "is-master-down-by-addr",
                        6,
                        "<host> <port> <epoch> <id>",
                        "Says whether that primary seems down. With an id other than *, asks for a vote.",
                        this::opinion),
                new Subcommand(
                        "ckquorum",
                        3,
                        "<group>",
                        "Checks that enough Sentinels answer for a failover.",
                        this::checkQuorum),
                new Subcommand(
                        "info-cache",
                        -3,
                        "<group> ...",
                        "Gives the last INFO of each of the groups' nodes, with its age.",
                        this::infoCache),
                new Subcommand(
                        "history",
                        -2,
                        "[<group>]",
                        "Lists the latest failovers, with their causes and choices.",
                        this::history));
    }

    private static Resp list(Stream<Resp> items) {
        return new Resp.Array(items.toList());
    }

    private Group groupOf(Request request) {
        return watcher.group(request.at(0));
    }

    private void replicas(Request request) {
        request.reply(list(groupOf(request).servers.replicas().stream()
                .filter(Queries::isAnnounced)
                .map(Descriptions::of)));
    }

    private static boolean isAnnounced(Server server) {
        Report report = server.lastReport();
        return report == null || report.upstream() == null || report.upstream().announced();
    }

    private void address(Request request) {
        Group group = watcher.groups.get(request.at(0));
        Address address = group == null ? null : group.primary().shown();
        request.reply(
                address == null ? new Resp.NullArray() : list(Stream.of(bulk(address.host()), bulk(address.port()))));
    }

    private void opinion(Request request) {
        long port = Numbers.within(request.at(1), Integer.MIN_VALUE, Integer.MAX_VALUE);
        long epoch = Numbers.epoch(request.at(2));
        String candidate = request.at(3);
        if (port == Numbers.INVALID || epoch == Numbers.INVALID) {
            throw Request.invalid("value is not an integer or out of range");
        }
        if (!candidate.equals(Peer.NOBODY) && !Names.isGroup(candidate)) {
            throw Request.invalid("Invalid Sentinel id");
        }
        Address address = new Address(request.at(0), (int) port);
        Group group = watcher.groups.values().stream()
                .filter(known -> known.primary().isAt(address))
                .findFirst()
                .orElse(null);
        boolean down = group != null && group.primary().isDown() && !context.tilt.isOn();
        Consumer<Ballot.Vote> answer = vote -> request.reply(
                list(Stream.of(new Resp.Int(down ? 1 : 0), bulk(vote.candidate()), new Resp.Int(vote.epoch()))));
        if (group == null || candidate.equals(Peer.NOBODY)) {
            answer.accept(Ballot.Vote.NONE);
        } else {
            watcher.wake(group).vote(candidate, epoch, answer);
        }
    }

    private void checkQuorum(Request request) {
        Group group = groupOf(request);
        int usable = group.peers.usable();
        List<String> lacks = new ArrayList<>();
        if (usable < group.settings.quorum()) {
            lacks.add("Not enough available Sentinels to reach the specified quorum for this master");
        }
        if (usable < group.peers.majority()) {
            lacks.add("Not enough available Sentinels to reach the majority and authorize a failover");
        }
        request.reply(
                lacks.isEmpty()
                        ? new Resp.SimpleString(
                                "OK " + usable + " usable Sentinels. Quorum and failover authorization can be reached")
                        : new Resp.SimpleError(
                                "NOQUORUM " + usable + " usable Sentinels. " + String.join(". ", lacks)));
    }

    private void infoCache(Request request) {
        request.reply(list(watcher.groups.values().stream()
                .filter(group -> request.arguments().contains(group.name))
                .flatMap(group -> Stream.of(
                        bulk(group.name),
                        list(Stream.concat(Stream.of(group.primary()), group.servers.replicas().stream())
                                .map(this::cached))))));
    }

    private Resp cached(Server server) {
        return server.lastReport() == null
                ? list(Stream.of(new Resp.Int(0), new Resp.NullBulk()))
                : list(Stream.of(new Resp.Int(context.time.since(server.reportedMs())), bulk(server.infoText())));
    }

    private void history(Request request) {
        if (request.count() > 1) {
            throw Request.invalid("syntax error");
        }
        String wanted = request.count() == 0 ? null : ConfigText.decode(request.at(0));
        request.reply(list(watcher.operations().stream()
                .filter(operation -> wanted == null || operation.group().equals(wanted))
                .map(Queries::describe)));
    }

    private static Resp describe(Operation operation) {
        return new Resp.Map(Stream.of(
                        List.of("id", operation.id()),
                        List.of("name", operation.group()),
                        List.of("kind", Names.word(operation.kind())),
                        List.of("state", Names.word(operation.state())),
                        List.of("step", operation.step()),
                        List.of("epoch", Long.toString(operation.epoch())),
                        List.of("leader", operation.leader()),
                        List.of("reason", operation.reason()),
                        List.of("from", operation.from()),
                        List.of("to", operation.to()),
                        List.of("choice", operation.choice()),
                        List.of("lossless", operation.lossless() ? "1" : "0"),
                        List.of("started", Long.toString(operation.startedUnixMs())),
                        List.of("ended", Long.toString(operation.endedUnixMs())))
                .flatMap(List::stream)
                .<Resp>map(Resp.Bulk::of)
                .toList());
    }
}
