package io.russet.server.commands.connection;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.client.TrackingMode;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.commands.common.Replies;
import io.russet.server.tracking.Tracking;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The subcommands of CLIENT for client-side caching. */
public final class TrackingCommands {
    private static final String SWITCH_ADVICE =
            " before disabling tracking for this client, and then re-enabling it with a different mode.";
    private static final int MAX_PREFIXES = 4096;

    private final Tracking tracking;
    private final ClientSelection selection;

    public TrackingCommands(Tracking tracking, ClientSelection selection) {
        this.tracking = tracking;
        this.selection = selection;
    }

    public void declare(Declarations client) {
        client.command("tracking", -3)
                .session()
                .help(
                        "ON|OFF [REDIRECT <id>] [BCAST] [(PREFIX <prefix>) ...] [OPTIN] [OPTOUT] [NOLOOP]",
                        "Asks to hear when keys that this connection has read change.")
                .runs(this::set);
        client.command("caching", 3)
                .session()
                .help("YES|NO", "Makes the next command an exception under OPTIN or OPTOUT.")
                .runs(TrackingCommands::except);
        client.command("getredir", 2)
                .session()
                .help("", "Gives the id of the connection that hears in this one's place.")
                .runs(call -> call.reply().integer(call.client().redirect()));
        client.command("trackinginfo", 2)
                .session()
                .help("", "Describes this connection's tracking.")
                .runs(TrackingCommands::describe);
    }

    private void set(Call call) {
        Set<TrackingMode.Scope> scopes = EnumSet.noneOf(TrackingMode.Scope.class);
        List<Bytes> prefixes = new ArrayList<>();
        long redirect = 0;
        boolean ignoresOwn = false;
        for (int i = 3; i < call.count(); i++) {
            Bytes word = call.arg(i);
            if (call.isOption(i, "redirect", 1)) {
                require(redirect == 0, "A client can only redirect to a single other client");
                redirect = call.longAt(++i);
                require(selection.byId(redirect) != null, "The client ID you want redirect to does not exist");
            } else if (call.isOption(i, "prefix", 1)) {
                prefixes.add(call.arg(++i));
            } else if (word.is("noloop")) {
                ignoresOwn = true;
            } else if (word.is("bcast") || word.is("optin") || word.is("optout")) {
                scopes.add(TrackingMode.Scope.valueOf(word.toString().toUpperCase(Locale.ROOT)));
            } else {
                throw CommandError.syntax();
            }
        }
        if (call.choiceAt(2, "on", "off")) {
            TrackingMode.Scope scope = check(call, scopes, prefixes);
            TrackingMode mode = tracking.enable(
                    call.client(),
                    scope == TrackingMode.Scope.BCAST && prefixes.isEmpty() ? List.of(new Bytes()) : prefixes);
            mode.scope = scope;
            mode.redirect = redirect;
            mode.redirectIsBroken = false;
            mode.ignoresOwnChanges = ignoresOwn;
        } else {
            tracking.disable(call.client());
        }
        call.reply().ok();
    }

    private static TrackingMode.Scope check(Call call, Set<TrackingMode.Scope> scopes, List<Bytes> prefixes) {
        TrackingMode old = call.client().tracking;
        boolean broadcast = scopes.contains(TrackingMode.Scope.BCAST);
        require(broadcast || prefixes.isEmpty(), "PREFIX option requires BCAST mode to be enabled");
        require(
                old == null || broadcast == (old.scope == TrackingMode.Scope.BCAST),
                "You can't switch BCAST mode on/off" + SWITCH_ADVICE);
        require(
                scopes.size() <= 1,
                broadcast
                        ? "OPTIN and OPTOUT are not compatible with BCAST"
                        : "You can't specify both OPTIN mode and OPTOUT mode");
        TrackingMode.Scope scope = scopes.stream().findFirst().orElse(TrackingMode.Scope.ALL);
        require(
                old == null
                        || old.scope == scope
                        || old.scope == TrackingMode.Scope.ALL
                        || scope == TrackingMode.Scope.ALL,
                "You can't switch OPTIN/OPTOUT mode" + SWITCH_ADVICE);
        Set<Bytes> existing = old == null ? Set.of() : old.prefixes;
        require(
                existing.size() + prefixes.size() <= MAX_PREFIXES,
                "A client can have at most " + MAX_PREFIXES + " prefixes");
        for (int i = 0; i < prefixes.size(); i++) {
            requireApart(prefixes.get(i), existing, "an existing");
            requireApart(prefixes.get(i), prefixes.subList(i + 1, prefixes.size()), "another provided");
        }
        call.requireRoomToKeep(prefixes);
        return scope;
    }

    private static void requireApart(Bytes prefix, Collection<Bytes> others, String kind) {
        for (Bytes other : others) {
            if (Tracking.startsWith(prefix, other) || Tracking.startsWith(other, prefix)) {
                throw CommandError.of("Prefix '" + Request.excerpt(prefix) + "' overlaps with " + kind + " prefix '"
                        + Request.excerpt(other) + "'. Prefixes for a single client must not overlap.");
            }
        }
    }

    private static void except(Call call) {
        TrackingMode mode = call.client().tracking;
        if (mode == null) {
            throw CommandError.of(
                    "CLIENT CACHING can be called only when the client is in tracking mode with OPTIN or OPTOUT mode enabled");
        }
        boolean yes = call.choiceAt(2, "yes", "no");
        TrackingMode.Scope needed = yes ? TrackingMode.Scope.OPTIN : TrackingMode.Scope.OPTOUT;
        require(
                mode.scope == needed,
                "CLIENT CACHING " + (yes ? "YES" : "NO") + " is only valid when tracking is enabled in " + needed
                        + " mode.");
        mode.excepted = true;
        call.reply().ok();
    }

    private static void describe(Call call) {
        TrackingMode mode = call.client().tracking;
        List<String> flags = mode == null
                ? List.of("off")
                : Stream.of(
                                "on",
                                mode.scope == TrackingMode.Scope.ALL
                                        ? ""
                                        : mode.scope.name().toLowerCase(Locale.ROOT),
                                !mode.excepted
                                        ? ""
                                        : mode.scope == TrackingMode.Scope.OPTIN ? "caching-yes" : "caching-no",
                                mode.ignoresOwnChanges ? "noloop" : "",
                                mode.redirectIsBroken ? "broken_redirect" : "")
                        .filter(flag -> !flag.isEmpty())
                        .toList();
        ReplyWriter reply = call.reply();
        reply.map(3);
        reply.bulk("flags");
        reply.set(flags.size());
        flags.forEach(reply::bulk);
        Replies.field(reply, "redirect", call.client().redirect());
        reply.bulk("prefixes");
        Replies.array(call, mode == null ? List.of() : mode.prefixes);
    }

    private static void require(boolean condition, String error) {
        if (!condition) {
            throw CommandError.of(error);
        }
    }
}
