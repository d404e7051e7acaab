package io.russet.protocol.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The arguments {@code [redis.conf] [-] [--name value ...]}, as redis-server reads them.
 *
 * @param file as the user typed it
 * @param readsStandardInput whether the first or the last argument is a lone dash
 */
public record CommandLine(Optional<String> file, boolean readsStandardInput, List<ConfigLine> options) {
    private static final String SOURCE = "command line";
    private static final int REPLACEMENT_CHARACTER = 0xFFFD;

    /**
     * The argument after a name is its value even if it starts with two dashes, except after {@code --save} and
     * {@code --sentinel}, which may stand alone. A name and its values may also share one argument.
     */
    public static CommandLine parse(List<String> arguments) {
        boolean hasFile = !arguments.isEmpty() && !arguments.get(0).startsWith("-");
        boolean readsStandardInput = false;
        boolean valueDue = false;
        List<ConfigLine> options = new ArrayList<>();
        StringBuilder option = new StringBuilder();
        for (int i = hasFile ? 1 : 0; i < arguments.size(); i++) {
            // The JVM has replaced bytes that the locale cannot decode, so a password would silently differ.
            if (arguments.get(i).indexOf(REPLACEMENT_CHARACTER) >= 0) {
                throw new ConfigException(SOURCE + ": argument " + (i + 1)
                        + " is not text in this locale; set LC_ALL=C.UTF-8, or put it in a file");
            }
            String argument = ConfigText.encode(arguments.get(i));
            if (argument.equals("-") && (i == 0 || i == arguments.size() - 1)) {
                readsStandardInput = true;
            } else if (argument.startsWith("--") && !valueDue) {
                finish(option, options);
                option.append(argument, 2, argument.length());
                List<String> words = ConfigLine.split(argument);
                valueDue = words != null && words.size() == 1 && !mayStandAlone(argument);
            } else {
                option.append(' ').append(Words.quote(Bytes.latin1(argument)));
                valueDue = false;
            }
        }
        finish(option, options);
        return new CommandLine(
                hasFile ? Optional.of(arguments.get(0)) : Optional.empty(), readsStandardInput, List.copyOf(options));
    }

    private static boolean mayStandAlone(String argument) {
        return argument.equalsIgnoreCase("--save") || argument.equalsIgnoreCase("--sentinel");
    }

    private static void finish(StringBuilder option, List<ConfigLine> options) {
        String text = option.toString();
        option.setLength(0);
        if (!text.isBlank()) {
            options.add(ConfigLine.parse(SOURCE, 0, text.equalsIgnoreCase("save") ? "save \"\"" : text));
        }
    }
}
