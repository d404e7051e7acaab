package io.russet.server.script;

import static java.util.Objects.requireNonNull;

import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Callable;
import io.russet.lua.vm.Values;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the arguments of {@code redis.register_function}, which are a name and a function, or one table. */
final class Registration {
    private final Args args;
    private @Nullable Text name;
    private @Nullable Callable callback;
    private @Nullable Text description;
    private final Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);

    private Registration(Args args) {
        this.args = args;
    }

    static Library.Entry read(Args args) {
        return new Registration(args).entry();
    }

    private Library.Entry entry() {
        if (args.count() == 1) {
            readTable(
                    as(
                            Table.class,
                            args.get(1),
                            "calling redis.register_function with a single argument is only applicable to Lua table (representing named arguments)."));
        } else if (args.count() == 2) {
            name = as(
                    Text.class,
                    Values.toText(args.get(1)),
                    "first argument to redis.register_function must be a string");
            callback = as(Callable.class, args.get(2), "second argument to redis.register_function must be a function");
        } else {
            throw RedisApi.failure(args, "wrong number of arguments to redis.register_function");
        }
        String given = as(Text.class, name, "redis.register_function must get a function name argument")
                .toString();
        Callable function = as(Callable.class, callback, "redis.register_function must get a callback argument");
        if (!Library.isName(given)) {
            throw RedisApi.failure(args, Library.badName());
        }
        return new Library.Entry(given, function, description, flags);
    }

    private void readTable(Table table) {
        for (int at = table.next(0); at != Table.END; at = table.next(at + 1)) {
            Object value = table.valueAt(at);
            Text key = as(
                    Text.class,
                    Values.toText(table.keyAt(at)),
                    "named argument key given to redis.register_function is not a string");
            switch (key.toString().toLowerCase(Locale.ROOT)) {
                case "function_name" -> name = text(value, "function_name");
                case "description" -> description = text(value, "description");
                case "callback" ->
                    callback = as(
                            Callable.class,
                            value,
                            "callback argument given to redis.register_function must be a function");
                case "flags" ->
                    readFlags(as(
                            Table.class,
                            value,
                            "flags argument to redis.register_function must be a table representing function flags"));
                default -> throw RedisApi.failure(args, "unknown argument given to redis.register_function");
            }
        }
    }

    private void readFlags(Table words) {
        for (int i = 1; words.get(i) != null; i++) {
            ScriptFlag flag = words.get(i) instanceof Text word
                    ? ScriptFlag.named(word.toString().toLowerCase(Locale.ROOT))
                    : null;
            flags.add(as(ScriptFlag.class, flag, "unknown flag given"));
        }
    }

    private Text text(@Nullable Object value, String key) {
        return as(
                Text.class, Values.toText(value), key + " argument given to redis.register_function must be a string");
    }

    private <T> T as(Class<T> type, @Nullable Object value, String error) {
        if (!type.isInstance(value)) {
            throw RedisApi.failure(args, error);
        }
        return requireNonNull(type.cast(value));
    }
}
