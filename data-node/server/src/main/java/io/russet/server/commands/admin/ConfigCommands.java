package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import io.russet.server.access.Accounts;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.config.Config;
import io.russet.server.config.ConfigRewrite;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.disk.Io;
import io.russet.server.disk.LineFile;
import io.russet.server.stats.ServerStats;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The subcommands of CONFIG. */
public final class ConfigCommands {
    private final Config config;
    private final ServerStats stats;
    private final CommandTable table;
    private final Accounts accounts;
    private final FileErrand files;

    public ConfigCommands(Config config, ServerStats stats, CommandTable table, Accounts accounts, Io io) {
        this.accounts = accounts;
        files = new FileErrand(io);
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
                .help("(<directive> <value>) ...", "Changes directives, all or none.")
                .runs(this::set);
        group.command("resetstat", 2)
                .admin()
                .tips(everywhere)
                .help("", "Sets the counters of INFO to zero.")
                .runs(this::resetStats);
        group.command("rewrite", 2)
                .admin()
                .tips(everywhere)
                .help("", "Brings the configuration file up to date, keeping its comments.")
                .runs(call -> rewrite(call, false));
    }

    public void rewrite(Call call, boolean withDefaults) {
        Path file = config.file().orElseThrow(() -> CommandError.of("The server is running without a config file"));
        files.run(
                call,
                () -> rewrite(file, withDefaults),
                (resumed, done) -> resumed.reply().ok());
    }

    /** The settings are read under the lock, so the last to write has the latest. */
    private synchronized boolean rewrite(Path file, boolean withDefaults) throws IOException {
        LineFile.edit(
                files.io().disk(),
                file,
                old -> ConfigRewrite.of(config, file, old, accounts.forRewrite(), withDefaults));
        return true;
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
        if (IntStream.range(1, call.count() / 2)
                .anyMatch(pair -> call.arg(2 * pair).is("requirepass"))) {
            accounts.followRequirepass();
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
