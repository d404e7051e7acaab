package io.russet.server.commands.stream;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.GroupMember;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;

/** The subcommands of XGROUP. */
public final class GroupCommands {
    private static final int FIRST_OPTION = 5;

    private GroupCommands() {}

    private record Options(boolean makesStream, long entriesRead) {}

    public static void declare(CommandTable table) {
        Declarations groups = table.group(Category.STREAM).container("xgroup");
        groups.command("create", -5, INSERT.at(2))
                .grows()
                .help(
                        "<key> <group> <id>|$ [MKSTREAM] [ENTRIESREAD <count>]",
                        "Adds a group that reads on from the id.")
                .runs(GroupCommands::create);
        groups.command("setid", -5, UPDATE.at(2))
                .help("<key> <group> <id>|$ [ENTRIESREAD <count>]", "Makes a group read on from the id.")
                .runs(GroupCommands::setId);
        groups.command("destroy", 4, DELETE.at(2))
                .help("<key> <group>", "Removes a group with its consumers.")
                .runs(GroupCommands::destroy);
        groups.command("createconsumer", 5, INSERT.at(2))
                .grows()
                .help("<key> <group> <consumer>", "Adds a consumer.")
                .runs(GroupCommands::createConsumer);
        groups.command("delconsumer", 5, DELETE.at(2))
                .help("<key> <group> <consumer>", "Removes a consumer. Its entries are no longer pending.")
                .runs(GroupCommands::deleteConsumer);
    }

    /** The group that is named after the key of a subcommand. */
    static Group named(Call call, StreamValue stream) {
        Group group = stream.group(call.arg(3));
        if (group == null) {
            throw CommandError.coded(
                    "NOGROUP",
                    "No such consumer group '" + Request.excerpt(call.arg(3)) + "' for key name '"
                            + Request.excerpt(call.arg(2)) + "'");
        }
        return group;
    }

    private static void create(Call call) {
        Options options = options(call, true);
        Cell cell = open(call, options.makesStream);
        StreamValue stream = cell.stream();
        if (call.count() > FIRST_OPTION + 3) {
            throw CommandError.subcommandSyntax(call);
        }
        StreamId id = call.arg(4).is("$") ? stream.lastId() : StreamIds.exact(call.arg(4));
        if (stream.group(call.arg(3)) != null) {
            throw CommandError.coded("BUSYGROUP", "Consumer Group name already exists");
        }
        stream.addGroup(call.arg(3), id, options.entriesRead);
        call.changed(cell, KeyEvent.XGROUP_CREATE);
        call.reply().ok();
    }

    private static void setId(Call call) {
        Options options = options(call, false);
        Cell cell = open(call, false);
        StreamValue stream = cell.stream();
        Group group = named(call, stream);
        if (call.count() > FIRST_OPTION + 2) {
            throw CommandError.subcommandSyntax(call);
        }
        StreamId id = call.arg(4).is("$") ? stream.lastId() : StreamIds.bound(call.arg(4), 0);
        stream.groupToChange(group).moveTo(id, options.entriesRead);
        call.changed(cell, KeyEvent.XGROUP_SETID);
        call.reply().ok();
    }

    private static void destroy(Call call) {
        Cell cell = open(call, false);
        Group group = cell.stream().group(call.arg(3));
        if (group != null) {
            cell.stream().removeGroup(group);
            call.changed(cell, KeyEvent.XGROUP_DESTROY);
        }
        call.reply().integer(group != null);
    }

    private static void createConsumer(Call call) {
        Cell cell = open(call, false);
        Group group = named(call, cell.stream());
        boolean isNew = group.consumer(call.arg(4)) == null;
        if (isNew) {
            cell.stream().groupToChange(group).addConsumer(call.arg(4), call.nowMs());
            call.changed(cell, KeyEvent.XGROUP_CREATECONSUMER);
        }
        call.reply().integer(isNew);
    }

    private static void deleteConsumer(Call call) {
        Cell cell = open(call, false);
        Group group = named(call, cell.stream());
        GroupMember consumer = group.consumer(call.arg(4));
        call.reply().integer(consumer == null ? 0 : consumer.pendingCount());
        if (consumer != null) {
            cell.stream().groupToChange(group).removeConsumer(consumer);
            call.changed(cell, KeyEvent.XGROUP_DELCONSUMER);
        }
    }

    private static Cell open(Call call, boolean mayBeAbsent) {
        Cell cell = call.write(2);
        if (cell.exists()) {
            call.spareWatchers();
        } else if (!mayBeAbsent) {
            throw CommandError.of(
                    "The XGROUP subcommand requires the key to exist. Note that for CREATE you may want to use the MKSTREAM option to create an empty stream automatically.");
        }
        return cell;
    }

    private static Options options(Call call, boolean creates) {
        boolean makesStream = false;
        long entriesRead = Group.UNKNOWN_COUNT;
        for (int i = FIRST_OPTION; i < call.count(); i++) {
            if (creates && call.arg(i).is("mkstream")) {
                makesStream = true;
            } else if (!call.isOption(i, "entriesread", 1)) {
                throw CommandError.subcommandSyntax(call);
            } else {
                entriesRead = call.longAt(++i);
                if (entriesRead < Group.UNKNOWN_COUNT) {
                    throw CommandError.of("value for ENTRIESREAD must be positive or -1");
                }
            }
        }
        return new Options(makesStream, entriesRead);
    }
}
