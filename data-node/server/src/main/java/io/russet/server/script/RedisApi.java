package io.russet.server.script;

import static java.util.Objects.requireNonNull;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.protocol.number.Integers;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import io.russet.server.config.LogLevel;
import io.russet.server.log.Log;
import io.russet.server.system.Version;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The table {@code redis}. */
final class RedisApi {
    private static final List<LogLevel> LEVELS =
            List.of(LogLevel.DEBUG, LogLevel.VERBOSE, LogLevel.NOTICE, LogLevel.WARNING);
    private static final int TO_FILE = 1;
    private static final int TO_REPLICAS = 2;

    private final ScriptHost host;
    private final Log log;

    RedisApi(ScriptHost host, Log log) {
        this.host = host;
        this.log = log;
    }

    /** An error in the form that {@code redis.call} raises. */
    static LuaError failure(Args args, String message) {
        return LuaError.carrying(errorTable(args, "ERR " + message));
    }

    /** The part that a library may use while it loads. */
    Table openBasics(Meter meter) {
        int version = 0;
        for (String part : Version.REDIS.split("\\.", -1)) {
            version = version << Byte.SIZE | Integer.parseInt(part);
        }
        Table redis = new Table(meter)
                .with("log", new Native(this::log))
                .with("REDIS_VERSION", Text.of(Version.REDIS))
                .with("REDIS_VERSION_NUM", (double) version);
        LEVELS.forEach(level -> redis.with("LOG_" + level.name(), (double) LEVELS.indexOf(level)));
        return redis;
    }

    Table open(Meter meter) {
        return openBasics(meter)
                .with("call", new Native(args -> call(args, true)))
                .with("pcall", new Native(args -> call(args, false)))
                .with("acl_check_cmd", new Native(this::checkAccess))
                .with("setresp", new Native(this::setProtocol))
                .with("set_repl", new Native(this::setReplication))
                .with("sha1hex", new Native(RedisApi::digest))
                .with("error_reply", new Native(args -> reply(args, true)))
                .with("status_reply", new Native(args -> reply(args, false)))
                .with("REPL_NONE", 0.0)
                .with("REPL_AOF", (double) TO_FILE)
                .with("REPL_SLAVE", (double) TO_REPLICAS)
                .with("REPL_REPLICA", (double) TO_REPLICAS)
                .with("REPL_ALL", (double) (TO_FILE | TO_REPLICAS));
    }

    private @Nullable Object call(Args args, boolean raises) {
        List<Bytes> request;
        try {
            request = request(args);
        } catch (LuaError e) {
            if (raises) {
                throw e;
            }
            return e.value();
        }
        Bytes reply = host.call(run(), request);
        Stop.ifKilled(run());
        Object value = args.meter().build(new ReplyReader(args.meter(), reply)::value);
        if (raises && reply.at(0) == '-') {
            throw LuaError.carrying(value);
        }
        return value;
    }

    private static List<Bytes> request(Args args) {
        if (args.count() == 0) {
            throw failure(args, "Please specify at least one argument for this redis lib call");
        }
        Bytes[] words = new Bytes[args.count()];
        for (int i = 0; i < words.length; i++) {
            if (args.get(i + 1) instanceof Text text) {
                words[i] = Bytes.wrap(text.bytes());
            } else if (args.get(i + 1) instanceof Double number) {
                words[i] = spell(number);
            } else {
                throw failure(args, "Lua redis lib command arguments must be strings or integers");
            }
        }
        return Arrays.asList(words);
    }

    /** With all its digits, where {@code tostring} would keep 14. */
    private static Bytes spell(double number) {
        if (Double.isNaN(number)) {
            return Bytes.latin1(Numbers.format(number));
        }
        return (long) number == number && Math.abs(number) <= 0x1p62
                ? Integers.format((long) number)
                : Doubles.format(number);
    }

    private Object checkAccess(Args args) {
        try {
            return host.permits(run(), request(args));
        } catch (CommandError e) {
            throw LuaError.carrying(errorTable(args, e.text()));
        }
    }

    private Object setProtocol(Args args) {
        if (args.count() != 1) {
            throw failure(args, "redis.setresp() requires one argument.");
        }
        int version = integer(args.get(1));
        if (version != 2 && version != 3) {
            throw failure(args, "RESP version must be 2 or 3.");
        }
        run().wantsResp3 = version == 3;
        return Values.NONE;
    }

    private Object setReplication(Args args) {
        if (args.count() != 1) {
            throw failure(args, "redis.set_repl() requires one argument.");
        }
        int targets = integer(args.get(1));
        if ((targets & ~(TO_FILE | TO_REPLICAS)) != 0) {
            throw failure(args, "Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.");
        }
        run().toFile = (targets & TO_FILE) != 0;
        run().toReplicas = (targets & TO_REPLICAS) != 0;
        return Values.NONE;
    }

    private Object log(Args args) {
        if (args.count() < 2) {
            throw failure(args, "redis.log() requires two arguments or more.");
        }
        if (Values.toNumber(args.get(1)) == null) {
            throw failure(args, "First argument must be a number (log level).");
        }
        int level = integer(args.get(1));
        if (level < 0 || level >= LEVELS.size()) {
            throw failure(args, "Invalid debug level.");
        }
        StringJoiner message = new StringJoiner(" ");
        for (Object word : args.from(2)) {
            Text text = Values.toText(word);
            if (text != null) {
                message.add(Request.excerpt(Bytes.wrap(text.bytes())));
            }
        }
        log.write(LEVELS.get(level), message.toString());
        return Values.NONE;
    }

    private static Object digest(Args args) {
        if (args.count() != 1) {
            throw failure(args, "wrong number of arguments");
        }
        Text text = Values.toText(args.get(1)) == null ? Text.EMPTY : args.text(1);
        return Text.of(ScriptCache.digest(Bytes.wrap(text.bytes())));
    }

    /** An error of one word gets the code {@code ERR}. */
    private static Object reply(Args args, boolean isError) {
        if (args.count() != 1 || !(args.get(1) instanceof Text text)) {
            return errorTable(args, "ERR wrong number or type of arguments");
        }
        if (!isError) {
            return ReplyKeys.table(args.meter(), ReplyKeys.OK, text);
        }
        args.meter().charge(text.length());
        String line = ResultWriter.line(text);
        line = line.startsWith("-") ? line.substring(1) : line;
        line = line.contains(" ") ? line : "ERR " + line;
        int start = line.indexOf(' ') + 1;
        int end = line.length();
        String code = line.substring(0, start);
        while (start < end && isLineEnd(line.charAt(start))) {
            start++;
        }
        while (end > start && isLineEnd(line.charAt(end - 1))) {
            end--;
        }
        return errorTable(args, code + line.substring(start, end));
    }

    private static boolean isLineEnd(char character) {
        return character == '\r' || character == '\n';
    }

    private static Table errorTable(Args args, String text) {
        return ReplyKeys.table(args.meter(), ReplyKeys.ERROR, Text.of(text));
    }

    private static int integer(@Nullable Object value) {
        Double number = Values.toNumber(value);
        return number == null ? 0 : number.intValue();
    }

    private ScriptRun run() {
        return requireNonNull(host.running());
    }
}
