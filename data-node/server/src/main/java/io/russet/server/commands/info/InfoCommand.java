package io.russet.server.commands.info;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.cluster.Membership;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Tip;
import io.russet.server.guest.Guest;
import io.russet.server.migration.Migrations;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Chooses the sections, and puts them in Redis's order. */
public final class InfoCommand {
    private final List<Section> sections;

    /** The figures that have no section of their own. */
    public record Extras(
            ScriptFigures scripts,
            IntSupplier migrateSockets,
            @Nullable Membership membership,
            @Nullable Migrations migrations) {}

    private record Section(String title, boolean byDefault, Consumer<Fields> writer) {}

    public InfoCommand(
            ProcessSections process,
            DataSections data,
            ActivitySections activity,
            CommandSections commands,
            PersistenceSection persistence,
            ReplicationSection replication,
            Extras extras) {
        sections = List.of(
                new Section("Server", true, process::server),
                new Section(
                        "Clients",
                        true,
                        fields -> activity.clients(
                                fields, extras.membership == null ? 0 : extras.membership.linkCount())),
                new Section("Memory", true, fields -> {
                    data.memory(fields);
                    fields.put("mem_cluster_links", extras.membership == null ? 0 : extras.membership.bufferedBytes());
                    extras.scripts.memory(fields);
                }),
                new Section("Persistence", true, persistence::write),
                new Section("Stats", true, fields -> {
                    activity.stats(fields, extras.migrateSockets.getAsInt());
                    extras.scripts.stats(fields);
                    if (extras.membership != null && extras.migrations != null) {
                        fields.put("cluster_slot_migrations_running", extras.migrations.running());
                        fields.put(
                                "cluster_slots_sweeping",
                                extras.membership.sweeper().dueCount());
                    }
                }),
                new Section("Replication", true, replication::write),
                new Section("CPU", true, ProcessSections::cpu),
                new Section("Modules", true, fields -> {}),
                new Section("Commandstats", false, commands::calls),
                new Section("Errorstats", true, activity::errors),
                new Section("Latencystats", false, commands::latency),
                new Section(
                        "Cluster", true, fields -> fields.put("cluster_enabled", extras.membership == null ? 0 : 1)),
                new Section("Keyspace", true, data::keyspace));
    }

    /** For a node without data. */
    public InfoCommand(ProcessSections process, ActivitySections activity, Guest guest) {
        String title = guest.mode().substring(0, 1).toUpperCase(Locale.ROOT)
                + guest.mode().substring(1);
        sections = List.of(
                new Section("Server", true, process::server),
                new Section("Clients", true, fields -> activity.clients(fields, 0)),
                new Section("Stats", true, fields -> activity.stats(fields, 0)),
                new Section("CPU", true, ProcessSections::cpu),
                new Section(title, true, fields -> guest.describe(fields::put)));
    }

    public void declare(CommandTable table) {
        table.group(Category.DANGEROUS)
                .command("info", -1)
                .anyTime()
                .tips(Tip.RANDOM_OUTPUT, Tip.TO_ALL_SHARDS, Tip.SPECIAL_REPLY)
                .runs(this::run);
    }

    private void run(Call call) {
        Fields fields = new Fields();
        for (Section section : sections) {
            if (call.count() == 1 ? section.byDefault : isNamed(section, call.argsFrom(1))) {
                fields.section(section.title);
                section.writer.accept(fields);
            }
        }
        call.reply().verbatim(fields.toString());
    }

    private static boolean isNamed(Section section, List<Bytes> names) {
        String own = section.title.toLowerCase(Locale.ROOT);
        for (Bytes name : names) {
            if (name.is(own) || name.is("all") || name.is("everything") || (section.byDefault && name.is("default"))) {
                return true;
            }
        }
        return false;
    }
}
