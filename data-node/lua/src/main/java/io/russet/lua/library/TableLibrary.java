package io.russet.lua.library;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Callable;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import org.jspecify.annotations.Nullable;

/** The table {@code table}, with the functions that remain from Lua 5.0. */
final class TableLibrary {
    private TableLibrary() {}

    static Table open(Meter meter) {
        return new Table(meter)
                .with("concat", new Native(TableLibrary::concatenate))
                .with("foreach", new Native(TableLibrary::forEach))
                .with("foreachi", new Native(TableLibrary::forEachItem))
                .with("getn", new Native(args -> (double) args.table(1).length()))
                .with("insert", new Native(TableLibrary::insert))
                .with("maxn", new Native(TableLibrary::greatestIndex))
                .with("remove", new Native(TableLibrary::remove))
                .with("setn", new Native(TableLibrary::setLength))
                .with("sort", new Native(Sorter::sort));
    }

    private static Object concatenate(Args args) {
        Text separator = args.get(2) == null ? Text.EMPTY : args.text(2);
        Table table = args.table(1);
        int first = args.intValue(3, 1);
        int last = args.get(4) == null ? table.length() : args.intValue(4);
        TextBuilder result = args.newBuilder();
        for (long i = first; i <= last; i++) {
            Object item = table.get((int) i);
            Text text = Values.toText(item);
            if (text == null) {
                throw args.error(
                        "invalid value (" + Values.typeName(item) + ") at index " + i + " in table for 'concat'");
            }
            result.add(text).add(i < last ? separator : Text.EMPTY);
            args.meter().step();
        }
        return result.build();
    }

    private static Object forEach(Args args) {
        Table table = args.table(1);
        Callable visitor = args.function(2);
        for (int at = table.next(0); at != Table.END; at = table.next(at + 1)) {
            Object verdict = Values.first(args.lua().call(visitor, table.keyAt(at), table.valueAt(at)));
            if (verdict != null) {
                return verdict;
            }
        }
        return Values.NONE;
    }

    private static Object forEachItem(Args args) {
        Table table = args.table(1);
        Callable visitor = args.function(2);
        for (int i = 1, length = table.length(); i <= length; i++) {
            Object verdict = Values.first(args.lua().call(visitor, (double) i, table.get(i)));
            if (verdict != null) {
                return verdict;
            }
        }
        return Values.NONE;
    }

    private static Object insert(Args args) {
        Table table = args.table(1);
        if (args.count() != 2 && args.count() != 3) {
            throw args.error("wrong number of arguments to 'insert'");
        }
        int end = table.length() + 1;
        int index = args.count() == 2 ? end : args.intValue(2);
        for (int i = end; i > index; i--) {
            table.set(i, table.get(i - 1));
            args.meter().step();
        }
        table.set(index, args.get(args.count()));
        return Values.NONE;
    }

    private static @Nullable Object remove(Args args) {
        Table table = args.table(1);
        int length = table.length();
        int index = args.intValue(2, length);
        if (index < 1 || index > length) {
            return Values.NONE;
        }
        Object removed = table.get(index);
        for (int i = index; i < length; i++) {
            table.set(i, table.get(i + 1));
            args.meter().step();
        }
        table.set(length, null);
        return removed;
    }

    private static Object greatestIndex(Args args) {
        Table table = args.table(1);
        double greatest = 0;
        for (int at = table.next(0); at != Table.END; at = table.next(at + 1)) {
            greatest = table.keyAt(at) instanceof Double index && index > greatest ? index : greatest;
            args.meter().step();
        }
        return greatest;
    }

    private static Object setLength(Args args) {
        args.table(1);
        throw args.error("'setn' is obsolete");
    }
}
