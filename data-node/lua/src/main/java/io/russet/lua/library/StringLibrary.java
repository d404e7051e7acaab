package io.russet.lua.library;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Native;
import java.util.Arrays;

/** The table {@code string}. Letters are those of ASCII. */
final class StringLibrary {
    private final Searches searches = new Searches();

    Table open(Meter meter) {
        Native eachMatch = new Native(searches::eachMatch);
        return new Table(meter)
                .with("byte", new Native(StringLibrary::codes))
                .with("char", new Native(StringLibrary::fromCodes))
                .with("dump", new Native(StringLibrary::dump))
                .with("find", new Native(searches::find))
                .with("format", new Native(Format::apply))
                .with("gfind", eachMatch)
                .with("gmatch", eachMatch)
                .with("gsub", new Native(searches::replace))
                .with("len", new Native(args -> (double) args.text(1).length()))
                .with("lower", new Native(args -> changeCase(args, 'A', 'Z')))
                .with("match", new Native(searches::match))
                .with("rep", new Native(StringLibrary::repeat))
                .with("reverse", new Native(StringLibrary::reverse))
                .with("sub", new Native(StringLibrary::substring))
                .with("upper", new Native(args -> changeCase(args, 'a', 'z')));
    }

    /** A negative position counts from the end. */
    static long absolute(long position, Text text) {
        return position >= 0 ? position : Math.max(0, position + text.length() + 1);
    }

    private static Object substring(Args args) {
        Text text = args.text(1);
        long first = Math.max(1, absolute(args.longValue(2), text));
        long last = Math.min(text.length(), absolute(args.longValue(3, -1), text));
        return first > last ? Text.EMPTY : args.meter().text(text.bytes(), (int) first - 1, (int) last);
    }

    private static Object codes(Args args) {
        Text text = args.text(1);
        long given = absolute(args.longValue(2, 1), text);
        long first = Math.max(1, given);
        long count = Math.min(text.length(), absolute(args.longValue(3, given), text)) - first + 1;
        if (count + args.count() > Args.MAX_RESULTS) {
            throw args.error("stack overflow (string slice too long)");
        }
        Object[] codes = new Object[(int) Math.max(0, count)];
        Arrays.setAll(codes, i -> (double) text.at((int) first - 1 + i));
        return codes;
    }

    private static Object fromCodes(Args args) {
        byte[] bytes = TextBuilder.allocate(args.meter(), args.count());
        for (int i = 1; i <= args.count(); i++) {
            int code = args.intValue(i);
            args.check(code >= 0 && code <= 0xff, i, "invalid value");
            bytes[i - 1] = (byte) code;
        }
        return new Text(bytes);
    }

    /** Nothing could load the result. */
    private static Object dump(Args args) {
        args.function(1);
        throw args.error("unable to dump given function");
    }

    private static Object changeCase(Args args, char first, char last) {
        Text text = args.text(1);
        byte[] bytes = TextBuilder.allocate(args.meter(), text.length());
        for (int i = 0; i < bytes.length; i++) {
            int code = text.at(i);
            bytes[i] = (byte) (code >= first && code <= last ? code ^ ('a' - 'A') : code);
        }
        return new Text(bytes);
    }

    private static Object repeat(Args args) {
        Text text = args.text(1);
        byte[] bytes = TextBuilder.allocate(args.meter(), (long) text.length() * Math.max(0, args.intValue(2)));
        int filled = Math.min(text.length(), bytes.length);
        System.arraycopy(text.bytes(), 0, bytes, 0, filled);
        while (filled < bytes.length) {
            int more = Math.min(filled, bytes.length - filled);
            System.arraycopy(bytes, 0, bytes, filled, more);
            filled += more;
        }
        return new Text(bytes);
    }

    private static Object reverse(Args args) {
        Text text = args.text(1);
        byte[] bytes = TextBuilder.allocate(args.meter(), text.length());
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = text.bytes()[bytes.length - 1 - i];
        }
        return new Text(bytes);
    }
}
