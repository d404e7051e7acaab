package io.russet.server.commands.script;

import io.russet.lua.value.Text;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declaration;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Handler;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import io.russet.server.rdb.Payload;
import io.russet.server.script.Functions;
import io.russet.server.script.Library;
import io.russet.server.script.ScriptFlag;
import io.russet.server.script.ScriptHost;
import io.russet.server.script.ScriptRun;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** FCALL and FUNCTION. */
public final class FunctionCommands {
    private final Functions functions;
    private final ScriptHost host;

    public FunctionCommands(Functions functions, ScriptHost host) {
        this.functions = functions;
        this.host = host;
    }

    public void declare(CommandTable table) {
        Declarations group = table.group(Category.SCRIPTING);
        Invocations.declare(group, "fcall", this::flagsOf, this::invoke);

        Declarations function = group.container("function");
        change(function, "load", -3)
                .grows()
                .help("[REPLACE] <source>", "Loads a library, and gives its name.")
                .runs(changing(this::load));
        change(function, "delete", 3).help("<library>", "Deletes a library.").runs(changing(this::delete));
        change(function, "flush", -2)
                .help("[ASYNC|SYNC]", "Deletes all libraries.")
                .runs(changing(this::flush));
        change(function, "restore", -3)
                .grows()
                .help("<payload> [FLUSH|APPEND|REPLACE]", "Loads the libraries that FUNCTION DUMP gave, all or none.")
                .runs(changing(this::restore));
        function.command("dump", 2)
                .with(Flag.NOSCRIPT)
                .help("", "Gives all libraries in one payload.")
                .runs(call -> call.reply().bulk(Payload.dumpLibraries(functions.sources())));
        function.command("list", -2)
                .with(Flag.NOSCRIPT)
                .tips(Tip.RANDOM_ORDER)
                .help("[LIBRARYNAME <pattern>] [WITHCODE]", "Describes the libraries and their functions.")
                .runs(this::list);
        function.command("stats", 2)
                .with(Flag.NOSCRIPT, Flag.ALLOW_BUSY)
                .tips(Tip.RANDOM_OUTPUT, Tip.TO_ALL_SHARDS, Tip.SPECIAL_REPLY)
                .help("", "Names the function that is running, and counts those that are loaded.")
                .runs(this::describe);
        Invocations.declareKill(function, host, true);
    }

    private static Declaration change(Declarations function, String name, int arity) {
        return function.command(name, arity).with(Flag.WRITE, Flag.NOSCRIPT).tips(Tip.TO_ALL_SHARDS, Tip.ALL_SUCCEED);
    }

    /** Only a change that succeeded was recorded, so one that fails when it is replayed would be lost. */
    private static Handler changing(Handler change) {
        return call -> {
            try {
                change.run(call);
            } catch (CommandError e) {
                throw call.client().origin.isReplayed()
                        ? CommandError.unsupported(e.text().replaceFirst("^ERR ", ""))
                        : e;
            }
            call.changedLibraries();
        };
    }

    private @Nullable Set<ScriptFlag> flagsOf(Bytes name) {
        Library.Entry function = functions.find(name);
        return function == null ? null : function.flags();
    }

    private void invoke(Call call) {
        Library.Entry function = functions.find(call.arg(1));
        if (function == null) {
            throw CommandError.of("Function not found");
        }
        functions.run(call, function, Invocations.firstValue(call, "Bad number of keys provided"));
    }

    private void load(Call call) {
        for (Bytes option : call.args(2, call.count() - 1)) {
            if (!option.is("replace")) {
                throw CommandError.of("Unknown option given: " + Request.excerpt(option));
            }
        }
        call.reply()
                .bulk(functions.load(
                        call.arg(call.count() - 1),
                        call.count() > 3,
                        call.client().origin.isReplayed()));
    }

    private void delete(Call call) {
        if (!functions.delete(call.arg(2))) {
            throw CommandError.of("Library not found");
        }
        call.reply().ok();
    }

    private void flush(Call call) {
        if (!Invocations.isFlushMode(call)) {
            throw call.count() > 3
                    ? CommandError.subcommandSyntax(call)
                    : CommandError.of("FUNCTION FLUSH only supports SYNC|ASYNC option");
        }
        functions.clear();
        call.reply().ok();
    }

    private void restore(Call call) {
        if (call.count() > 4) {
            throw CommandError.subcommandSyntax(call);
        }
        Functions.Policy policy = call.count() == 3
                ? Functions.Policy.APPEND
                : Arrays.stream(Functions.Policy.values())
                        .filter(each -> call.arg(3).is(each.name().toLowerCase(Locale.ROOT)))
                        .findFirst()
                        .orElseThrow(() -> CommandError.of(
                                "Wrong restore policy given, value should be either FLUSH, APPEND or REPLACE."));
        if (!Payload.isIntact(call.arg(2))) {
            throw CommandError.of("DUMP payload version or checksum are wrong");
        }
        try {
            functions.restore(
                    Payload.libraries(call.arg(2)), policy, call.client().origin.isReplayed());
        } catch (IOException e) {
            throw CommandError.of("given type is not a function");
        }
        call.reply().ok();
    }

    private void list(Call call) {
        boolean withCode = false;
        Bytes pattern = null;
        for (int i = 2; i < call.count(); i++) {
            if (!withCode && call.arg(i).is("withcode")) {
                withCode = true;
            } else if (pattern != null || !call.arg(i).is("libraryname")) {
                throw CommandError.of("Unknown argument " + Request.excerpt(call.arg(i)));
            } else if (++i < call.count()) {
                pattern = call.arg(i);
            } else {
                throw CommandError.of("library name argument was not given");
            }
        }
        Bytes wanted = pattern == null ? Bytes.latin1("*") : pattern;
        List<Library> chosen = functions.libraries().stream()
                .filter(library -> Glob.matchesIgnoringCase(wanted, Bytes.latin1(library.name())))
                .toList();
        call.reply().array(chosen.size());
        for (Library library : chosen) {
            write(call.reply(), library, withCode);
        }
    }

    private static void write(ReplyWriter reply, Library library, boolean withCode) {
        reply.map(withCode ? 4 : 3);
        List.of("library_name", library.name(), "engine", "LUA", "functions").forEach(reply::bulk);
        reply.array(library.functions().size());
        for (Library.Entry function : library.functions()) {
            Text description = function.description();
            reply.map(3);
            List.of("name", function.name(), "description").forEach(reply::bulk);
            reply.bulkOrNil(description == null ? null : Bytes.wrap(description.bytes()));
            reply.bulk("flags");
            reply.set(function.flags().size());
            function.flags().forEach(flag -> reply.status(flag.word()));
        }
        if (withCode) {
            reply.bulk("library_code");
            reply.bulk(library.source());
        }
    }

    private void describe(Call call) {
        ScriptRun run = host.running();
        if (run != null && !run.isFunction) {
            throw run.busyError();
        }
        ReplyWriter reply = call.reply();
        reply.map(2);
        reply.bulk("running_script");
        if (run == null) {
            reply.nil();
        } else {
            reply.map(3);
            List.of("name", run.name, "command").forEach(reply::bulk);
            reply.bulks(run.request);
            reply.bulk("duration_ms");
            reply.integer(host.elapsedMs(run));
        }
        reply.bulk("engines");
        reply.map(1);
        reply.bulk("LUA");
        reply.map(2);
        reply.bulk("libraries_count");
        reply.integer(functions.libraries().size());
        reply.bulk("functions_count");
        reply.integer(functions.functionCount());
    }
}
