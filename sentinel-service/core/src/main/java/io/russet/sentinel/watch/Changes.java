package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Numbers;
import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.model.Setting;
import io.russet.sentinel.model.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The subcommands that change groups. Those that change the state reply once it is saved. */
final class Changes {
    private static final int MAX_RENAMES = 64;

    private final Watcher watcher;
    private final Context context;
    private final Subcommand.Host process;

    Changes(Watcher watcher, Subcommand.Host process) {
        this.watcher = watcher;
        this.process = process;
        context = watcher.context;
    }

    List<Subcommand> subcommands() {
        return List.of(
                new Subcommand(
                        "monitor", 6, "<group> <host> <port> <quorum>", "Begins to watch a group.", this::monitor),
                new Subcommand("remove", 3, "<group>", "Stops watching a group.", this::remove),
                new Subcommand(
                        "set",
                        -5,
                        "<group> (<option> <value>) ...",
                        "Changes a group's settings, all or none.",
                        this::set),
                new Subcommand(
                        "reset",
                        3,
                        "<pattern>",
                        "Forgets the members that have left the groups that match.",
                        this::reset),
                new Subcommand(
                        "failover",
                        3,
                        "<group>",
                        "Replaces the primary, losing nothing if it can be reached.",
                        this::failOver),
                new Subcommand(
                        "join",
                        5,
                        "<group> <host> <port>",
                        "Makes a node known. An empty host is the caller's.",
                        this::join));
    }

    private void monitor(Request request) {
        String name = request.at(0);
        if (!Setting.QUORUM.accepts(request.at(3))) {
            boolean isNumber = Numbers.within(request.at(3), Integer.MIN_VALUE, 0) != Numbers.INVALID;
            throw Request.invalid(isNumber ? "Quorum must be 1 or greater." : "Invalid quorum");
        }
        Address address = address(request.at(1), request.at(2));
        if (address.isName() && !Option.RESOLVE_HOSTNAMES.isOnIn(context.options)) {
            throw Request.invalid("Invalid IP address or hostname specified");
        } else if (watcher.groups.containsKey(name)) {
            throw Request.invalid("Duplicate master name.");
        } else if (!Names.isGroup(name)) {
            throw Request.invalid("A group's name has " + Names.GROUP_RULE);
        } else if (watcher.groups.size() == SavedState.MAX_GROUPS) {
            throw Request.invalid("A Sentinel watches at most " + SavedState.MAX_GROUPS + " groups");
        }
        Settings settings = Settings.DEFAULT
                .with(Setting.QUORUM, request.at(3))
                .with(Setting.DOWN_AFTER_MILLISECONDS, Long.toString(context.period(Period.DEFAULT_DOWN_AFTER)))
                .with(Setting.FAILOVER_TIMEOUT, Long.toString(context.period(Period.DEFAULT_FAILOVER_TIMEOUT)));
        watcher.groups.put(
                name,
                new Group(
                        context,
                        new SavedState.Group(name, address, settings, 0, SavedState.NO_SEAT, List.of(), Map.of())));
        request.replyOnceSaved(context.store);
    }

    private static Address address(String host, String port) {
        Address address = Address.parse(host, port);
        if (address != null) {
            return address;
        } else if (Numbers.within(port, Long.MIN_VALUE + 1, Long.MAX_VALUE) == Numbers.INVALID) {
            throw Request.invalid("Invalid port");
        }
        throw Request.invalid(
                Address.isHost(host) ? "Invalid port number." : "Invalid IP address or hostname specified");
    }

    private void remove(Request request) {
        watcher.group(request.at(0)).remove();
        watcher.groups.remove(request.at(0));
        request.replyOnceSaved(context.store);
    }

    private void set(Request request) {
        Group group = watcher.group(request.at(0));
        Settings before = group.settings;
        Settings next = before;
        List<String> said = new ArrayList<>();
        for (int i = 1; i < request.count(); i += 2) {
            String option = request.at(i);
            Setting setting = Names.constant(Setting.class, option);
            if (option.equalsIgnoreCase("rename-command") && i + 2 < request.count()) {
                next = renamed(next, request.at(i + 1), request.at(i + 2));
                said.add(option + " " + request.at(i + 1) + " " + request.at(i + 2));
                i++;
            } else if (setting != null && i + 1 < request.count()) {
                next = next.with(setting, checked(setting, option, request.at(i + 1)));
                said.add(option + " " + (setting == Setting.AUTH_PASS ? "******" : request.at(i + 1)));
            } else {
                throw Request.invalid("Unknown option or number of arguments for SENTINEL SET '" + option + "'");
            }
        }
        group.settings = next;
        if (!next.text(Setting.AUTH_PASS).equals(before.text(Setting.AUTH_PASS))
                || !next.text(Setting.AUTH_USER).equals(before.text(Setting.AUTH_USER))) {
            group.servers.all().forEach(server -> server.disconnect("its credentials have changed"));
        }
        said.forEach(change -> group.announce(WARNING, "+set", group.primary().describe() + " " + change, ""));
        request.replyOnceSaved(context.store);
    }

    private static Settings renamed(Settings settings, String command, String name) {
        if (command.isEmpty() || name.isEmpty()) {
            throw Request.invalid("Invalid argument '' for SENTINEL SET 'rename-command'");
        }
        Settings next = settings.renaming(command, name);
        if (next.renames().size() > MAX_RENAMES) {
            throw Request.invalid("A group renames at most " + MAX_RENAMES + " commands");
        }
        return next;
    }

    private String checked(Setting setting, String option, String value) {
        if (!setting.accepts(value)) {
            throw Request.invalid("Invalid argument '" + value + "' for SENTINEL SET '" + option + "'");
        } else if (setting.isScript() && Option.DENY_SCRIPTS_RECONFIG.isOnIn(context.options)) {
            throw Request.invalid("Reconfiguration of scripts path is denied for security reasons. Check the "
                    + "deny-scripts-reconfig configuration directive in your Sentinel configuration");
        } else if (setting.isScript() && !value.isEmpty() && !process.isExecutable(value)) {
            throw Request.invalid((setting == Setting.NOTIFICATION_SCRIPT ? "Notification" : "Client reconfiguration")
                    + " script seems non existing or non executable");
        }
        return value;
    }

    private void reset(Request request) {
        Bytes pattern = Bytes.latin1(request.at(0));
        List<Group> matching = watcher.groups.values().stream()
                .filter(group -> Glob.matches(pattern, Bytes.latin1(group.name)))
                .toList();
        matching.forEach(group -> watcher.wake(group).reset());
        request.reply(new Resp.Int(matching.size()));
    }

    private void failOver(Request request) {
        Failover failover = watcher.group(request.at(0)).failover;
        failover.plan(Attempt.Cause.COMMAND);
        failover.begin(Attempt.Cause.COMMAND, "an operator sent SENTINEL FAILOVER");
        request.reply(Request.OK);
    }

    private void join(Request request) {
        Address address = address(request.at(1).isEmpty() ? request.senderIp() : request.at(1), request.at(2));
        watcher.group(request.at(0)).servers.discover(address, "it has asked to join");
        request.reply(Request.OK);
    }
}
