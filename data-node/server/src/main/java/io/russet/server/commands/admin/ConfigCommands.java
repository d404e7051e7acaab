package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.config.Config;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.stats.ServerStats;
import java.util.List;
import java.util.Map;

/** The subcommands of CONFIG. */
public final class ConfigCommands {
    private final Config config;
    private final ServerStats stats;
    private final CommandTable table;

    public ConfigCommands(Config config, ServerStats stats, CommandTable table) {
        this.config = config;
        this.stats = stats;
        this.table = table;
    }

    public void declare() {
        Declarations group = table.group().container("config");
        Tip[] everywhere = {Tip.TO_ALL_NODES, Tip.ALL_SUCCEED};
        group.command("get", -3)
                .admin()
                .help("<pattern> ...", "Gives the directives that match, with their values.")
                .runs(this::get);
        group.command("set", -4)
                .admin()
                .tips(everywhere)
                .help("<directive> <value> ...", "Changes directives, all or none.")
                .runs(this::set);
        group.command("resetstat", 2)
                .admin()
                .tips(everywhere)
                .help("", "Sets the counters of INFO to zero.")
                .runs(this::resetStats);
    }

    private void get(Call call) {
        Map<String, String> found = config.matching(words(call));
        call.reply().map(found.size());
        found.forEach((name, value) -> {
            call.reply().bulk(name);
            call.reply().bulk(value);
        });
    }

    private void set(Call call) {
        if (call.count() % 2 != 0) {
            throw CommandError.syntax();
        }
        try {
            config.set(
                    words(call),
                    config.get(SecurityDirectives.ENABLE_PROTECTED_CONFIGS)
                            .allows(call.client().isLocal()));
        } catch (ConfigException e) {
            throw CommandError.of(String.valueOf(e.getMessage()));
        }
        call.reply().ok();
    }

    private void resetStats(Call call) {
        stats.reset();
        call.keyspace().resetStats();
        table.commandsAndSubcommands().forEach(command -> command.stats().reset());
        call.reply().ok();
    }

    private static List<String> words(Call call) {
        return call.argsFrom(2).stream().map(Bytes::toString).toList();
    }
}
