package io.russet.server.command;

import java.util.Locale;
import java.util.stream.Stream;

/** Ends a command with an error reply. The texts are Redis's, as clients match on them. */
public final class CommandError extends RuntimeException {
    public static final String NOT_AN_INTEGER = "value is not an integer or out of range";
    public static final String NOT_A_FLOAT = "value is not a valid float";

    private final String text;

    private final boolean unsupported;

    private CommandError(String text, boolean unsupported) {
        super(text, null, false, false);
        this.text = text;
        this.unsupported = unsupported;
    }

    public static CommandError of(String message) {
        return coded("ERR", message);
    }

    public static CommandError coded(String code, String message) {
        return new CommandError(code + " " + message, false);
    }

    /** The text begins with its code. */
    public static CommandError whole(String text) {
        return new CommandError(text, false);
    }

    /** For what another node may be able to do. If a replayed command fails so, its change would be lost. */
    public static CommandError unsupported(String message) {
        return new CommandError("ERR " + message, true);
    }

    /** Whether it sends a client to another node of the cluster, or tells it that there is none to go to. */
    public boolean isRedirection() {
        return Stream.of("MOVED ", "ASK ", "TRYAGAIN ", "CROSSSLOT ", "CLUSTERDOWN ")
                .anyMatch(text::startsWith);
    }

    public boolean isUnsupported() {
        return unsupported;
    }

    public static CommandError syntax() {
        return unsupported("syntax error");
    }

    public static CommandError arity(Command command) {
        return unsupported("wrong number of arguments for '" + command.fullName() + "' command");
    }

    public static CommandError subcommandSyntax(Request request) {
        return of("unknown subcommand or wrong number of arguments for '" + Request.shortExcerpt(request.arg(1))
                + "'. Try " + request.arg(0).toString().toUpperCase(Locale.ROOT) + " HELP.");
    }

    public static CommandError sessionsFull() {
        return coded("OOM", "no memory is left for transactions, watched keys, subscriptions or blocked clients");
    }

    public static CommandError noSuchKey() {
        return of("no such key");
    }

    /** The code and the message. */
    public String text() {
        return text;
    }
}
