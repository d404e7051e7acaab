package io.russet.lua.library;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import java.util.Arrays;

/** Matches a pattern against one subject, by backtracking. That can take exponential time, so every attempt is a step of the meter. */
final class Matcher {
    private static final int FAILED = -1;
    private static final int MAX_CHOICES = 1000;

    private final Args args;
    private final Meter meter;
    private final Pattern pattern;
    private final Text subject;

    /** Each capture's start and end. */
    private final int[] bounds;

    private int start;
    private int end;

    Matcher(Args args, Pattern pattern, Text subject) {
        this.args = args;
        this.pattern = pattern;
        this.subject = subject;
        meter = args.meter();
        bounds = new int[2 * pattern.captures.size()];
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    /** Where to look for the next match. An empty one must not be found again. */
    int resumeAt() {
        return end > start ? end : end + 1;
    }

    /** Looks for the first match from here on. */
    boolean search(int from) {
        int last = pattern.anchored ? Math.min(from, subject.length()) : subject.length();
        for (start = from; start <= last; start++) {
            end = match(0, start, 0);
            if (end != FAILED) {
                return true;
            }
        }
        return false;
    }

    Text whole() {
        return meter.text(subject.bytes(), start, end);
    }

    /** From 0. Without captures, the whole match stands for the first. */
    Object capture(int index) {
        if (index >= pattern.captures.size()) {
            if (index > 0) {
                throw args.error("invalid capture index");
            }
            return whole();
        }
        return switch (pattern.captures.get(index)) {
            case OPEN -> throw args.error("unfinished capture");
            case POSITION -> bounds[2 * index] + 1.0;
            default -> meter.text(subject.bytes(), bounds[2 * index], bounds[2 * index + 1]);
        };
    }

    /** At least so many. */
    Object[] captures(int least) {
        Object[] values = new Object[Math.max(least, pattern.captures.size())];
        meter.build(() -> {
            Arrays.setAll(values, this::capture);
            return values;
        });
        return values;
    }

    /** Returns where the items from this one on end. It calls itself only where there is a choice. */
    private int match(int firstItem, int from, int choices) {
        meter.step();
        if (choices > MAX_CHOICES) {
            throw args.error("pattern too complex");
        }
        int at = from;
        for (int index = firstItem; index < pattern.items.length && at != FAILED; index++) {
            Pattern.Item item = pattern.items[index];
            switch (item.kind()) {
                case ONE -> at = accepts(item, at) ? at + 1 : FAILED;
                case OPTIONAL, LONGEST_RUN, LONGEST_SOME -> {
                    int least = item.kind() == Pattern.Kind.LONGEST_SOME ? at + 1 : at;
                    int most = runEnd(item, at);
                    for (int tried = most; tried > least; tried--) {
                        int matched = match(index + 1, tried, choices + 1);
                        if (matched != FAILED) {
                            return matched;
                        }
                    }
                    at = most < least ? FAILED : least;
                }
                case SHORTEST_RUN -> {
                    for (; accepts(item, at); at++) {
                        int matched = match(index + 1, at, choices + 1);
                        if (matched != FAILED) {
                            return matched;
                        }
                    }
                }
                case OPEN -> bounds[2 * item.number()] = at;
                case CLOSE -> bounds[2 * item.number() + 1] = at;
                case BALANCED -> at = balancedEnd(at, item.number() >> Byte.SIZE, item.number() & 0xff);
                case FRONTIER ->
                    at = !item.accepts().get(codeOrZero(at - 1))
                                    && item.accepts().get(codeOrZero(at))
                            ? at
                            : FAILED;
                case REPEATED_CAPTURE -> at = repeatedEnd(at, item.number());
                case END -> at = at == subject.length() ? at : FAILED;
                default -> throw args.error(item.mistake());
            }
        }
        meter.work(pattern.items.length);
        return at;
    }

    private boolean accepts(Pattern.Item item, int at) {
        return at < subject.length() && item.accepts().get(subject.at(at));
    }

    private int runEnd(Pattern.Item item, int from) {
        int at = from;
        while (accepts(item, at) && (at == from || item.kind() != Pattern.Kind.OPTIONAL)) {
            at++;
        }
        meter.work(at - from);
        return at;
    }

    private int balancedEnd(int from, int opening, int closing) {
        int depth = codeOrZero(from) == opening ? 1 : 0;
        for (int at = from + 1; depth > 0 && at < subject.length(); at++) {
            meter.step();
            depth += subject.at(at) == closing ? -1 : subject.at(at) == opening ? 1 : 0;
            if (depth == 0) {
                return at + 1;
            }
        }
        return FAILED;
    }

    private int repeatedEnd(int at, int capture) {
        int from = bounds[2 * capture];
        int length = bounds[2 * capture + 1] - from;
        meter.work(Math.max(0, length));
        return pattern.captures.get(capture) == Pattern.Kind.CLOSE
                        && length <= subject.length() - at
                        && Arrays.equals(subject.bytes(), from, from + length, subject.bytes(), at, at + length)
                ? at + length
                : FAILED;
    }

    private int codeOrZero(int at) {
        return at >= 0 && at < subject.length() ? subject.at(at) : 0;
    }
}
