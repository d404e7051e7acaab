package io.russet.server.commands.zset;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;

/** The options of ZADD. */
final class AddOptions {
    boolean onlyNew;
    boolean onlyExisting;
    boolean onlyGreater;
    boolean onlyLess;
    boolean countsUpdates;
    boolean increments;

    /** The index of the first score. */
    int firstPair = 2;

    AddOptions(Call call, boolean increments) {
        this.increments = increments;
        while (firstPair < call.count() && read(call.arg(firstPair))) {
            firstPair++;
        }
        int words = call.count() - firstPair;
        if (words == 0 || words % 2 != 0) {
            throw CommandError.syntax();
        }
        if (onlyNew && onlyExisting) {
            throw CommandError.of("XX and NX options at the same time are not compatible");
        }
        if ((onlyGreater && onlyLess) || (onlyNew && (onlyGreater || onlyLess))) {
            throw CommandError.of("GT, LT, and/or NX options at the same time are not compatible");
        }
        if (this.increments && words > 2) {
            throw CommandError.of("INCR option supports a single increment-element pair");
        }
    }

    boolean needsOldScore() {
        return onlyNew || onlyExisting || onlyGreater || onlyLess || increments;
    }

    /** The score that a member is to get, or NaN if it is to be left alone. An old score of NaN is none. */
    double decide(double old, double given) {
        if (Double.isNaN(old)) {
            return onlyExisting ? Double.NaN : given;
        }
        if (onlyNew) {
            return Double.NaN;
        }
        double score = increments ? old + given : given;
        if (Double.isNaN(score)) {
            throw CommandError.of("resulting score is not a number (NaN)");
        }
        return (onlyGreater && score <= old) || (onlyLess && score >= old) ? Double.NaN : score;
    }

    private boolean read(Bytes word) {
        if (word.is("nx")) {
            onlyNew = true;
        } else if (word.is("xx")) {
            onlyExisting = true;
        } else if (word.is("gt")) {
            onlyGreater = true;
        } else if (word.is("lt")) {
            onlyLess = true;
        } else if (word.is("ch")) {
            countsUpdates = true;
        } else if (word.is("incr")) {
            increments = true;
        } else {
            return false;
        }
        return true;
    }
}
