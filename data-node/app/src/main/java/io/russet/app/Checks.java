package io.russet.app;

import io.russet.server.check.Analyze;
import io.russet.server.check.AofCheck;
import io.russet.server.check.RdbCheck;
import io.russet.server.system.Clock;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The entry point of {@code russet check-rdb}, {@code check-aof} and {@code analyze}. The first argument says which. */
public final class Checks {
    private Checks() {}

    public static void main(String[] args) {
        List<String> arguments = List.of(args).subList(1, args.length);
        System.exit(
                switch (args[0]) {
                    case "check-rdb" -> RdbCheck.run(arguments, Clock.system(), System.out, System.err);
                    case "check-aof" -> AofCheck.run(arguments, Clock.system(), System.out, System.err);
                    default ->
                        Analyze.run(
                                arguments,
                                Clock.system(),
                                new PrintStream(System.out, true, StandardCharsets.UTF_8),
                                System.err);
                });
    }
}
