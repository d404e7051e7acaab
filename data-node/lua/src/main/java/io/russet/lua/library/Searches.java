package io.russet.lua.library;

import static java.util.Objects.requireNonNull;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Callable;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The functions of {@code string} that take patterns. Short patterns are compiled once, and kept by their hash. */
final class Searches {
    private static final String SPECIAL = "^$*+?.([%-";
    private static final int MAX_KEPT_BYTES = 128;

    private final @Nullable Pattern[] kept = new Pattern[64];

    @Nullable
    Object find(Args args) {
        Text subject = args.text(1);
        Text wanted = args.text(2);
        int from = startOf(args, subject);
        if (Values.isTrue(args.get(4)) || isPlain(wanted)) {
            int at = indexOf(args.meter(), subject, wanted, from);
            return at < 0 ? null : Values.several(at + 1.0, (double) at + wanted.length());
        }
        Matcher matcher = new Matcher(args, compile(args, wanted, true), subject);
        return matcher.search(from)
                ? Values.prepend(matcher.start() + 1.0, Values.prepend((double) matcher.end(), matcher.captures(0)))
                : null;
    }

    @Nullable
    Object match(Args args) {
        Text subject = args.text(1);
        Matcher matcher = new Matcher(args, compile(args, args.text(2), true), subject);
        return matcher.search(startOf(args, subject)) ? matcher.captures(1) : null;
    }

    Object eachMatch(Args args) {
        Text subject = args.text(1);
        Text source = args.text(2);
        int[] from = {0};
        args.meter().charge(Native.BYTES);
        Native.Body step = call -> {
            Matcher matcher = new Matcher(call, compile(call, source, false), subject);
            if (!matcher.search(from[0])) {
                return Values.NONE;
            }
            from[0] = matcher.resumeAt();
            return matcher.captures(1);
        };
        return new Native(step, subject, source);
    }

    Object replace(Args args) {
        Text subject = args.text(1);
        Pattern pattern = compile(args, args.text(2), true);
        long limit = args.get(4) == null ? Long.MAX_VALUE : args.intValue(4);
        Text template = Values.toText(args.get(3));
        args.check(
                template != null || args.get(3) instanceof Table || args.get(3) instanceof Callable,
                3,
                "string/function/table expected");
        Matcher matcher = new Matcher(args, pattern, subject);
        TextBuilder result = args.newBuilder();
        int copied = 0;
        long count = 0;
        for (int from = 0; count < (pattern.anchored ? Math.min(1, limit) : limit) && matcher.search(from); count++) {
            result.add(subject.bytes(), copied, matcher.start());
            if (template != null) {
                expand(template, matcher, result);
            } else {
                result.add(replacement(args, matcher));
            }
            copied = matcher.end();
            from = matcher.resumeAt();
        }
        return Values.several(
                count == 0
                        ? subject
                        : result.add(subject.bytes(), copied, subject.length()).build(),
                (double) count);
    }

    private static void expand(Text template, Matcher matcher, TextBuilder result) {
        for (int i = 0; i < template.length(); i++) {
            boolean escaped = template.at(i) == '%';
            int code = !escaped ? template.at(i) : ++i < template.length() ? template.at(i) : 0;
            if (escaped && Numbers.isDigit(code)) {
                result.add(code == '0' ? matcher.whole() : requireNonNull(Values.toText(matcher.capture(code - '1'))));
            } else {
                result.add(code);
            }
        }
    }

    private static Text replacement(Args args, Matcher matcher) {
        Object value = args.get(3) instanceof Table table
                ? args.lua().operations.get(table, matcher.capture(0))
                : Values.first(args.lua().call(args.get(3), matcher.captures(1)));
        Text text = Values.isTrue(value) ? Values.toText(value) : matcher.whole();
        if (text == null) {
            throw args.error("invalid replacement value (a " + Values.typeName(value) + ")");
        }
        return text;
    }

    private Pattern compile(Args args, Text source, boolean mayAnchor) {
        if (source.length() > MAX_KEPT_BYTES) {
            args.meter().charge((long) Pattern.BYTES_PER_CHARACTER * source.length());
            return new Pattern(source, mayAnchor);
        }
        int slot = (source.hashCode() << 1 | (mayAnchor ? 1 : 0)) & (kept.length - 1);
        Pattern pattern = kept[slot];
        if (pattern == null || !pattern.source.equals(source)) {
            pattern = new Pattern(source, mayAnchor);
            kept[slot] = pattern;
        }
        return pattern;
    }

    private static int startOf(Args args, Text subject) {
        return (int) Math.min(subject.length(), Math.max(0, StringLibrary.absolute(args.longValue(3, 1), subject) - 1));
    }

    private static boolean isPlain(Text pattern) {
        for (int i = pattern.lengthBeforeZero() - 1; i >= 0; i--) {
            if (SPECIAL.indexOf(pattern.at(i)) >= 0) {
                return false;
            }
        }
        return true;
    }

    private static int indexOf(Meter meter, Text subject, Text wanted, int from) {
        int length = wanted.length();
        for (int at = from; at <= subject.length() - length; at++) {
            if (length == 0 || subject.at(at) == wanted.at(0)) {
                if (Arrays.equals(subject.bytes(), at, at + length, wanted.bytes(), 0, length)) {
                    return at;
                }
                meter.work(length);
                meter.step();
            }
        }
        return -1;
    }
}
