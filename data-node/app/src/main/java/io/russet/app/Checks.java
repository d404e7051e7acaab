package io.russet.app;

import io.russet.server.check.AofCheck;
import io.russet.server.check.RdbCheck;
import io.russet.server.system.Clock;
import java.util.List;

/** The entry point of {@code russet check-rdb} and {@code russet check-aof}. The first argument says which. */
public final class Checks {
    private Checks() {}

    public static void main(String[] args) {
        List<String> arguments = List.of(args).subList(1, args.length);
        System.exit(
                args[0].equals("check-rdb")
                        ? RdbCheck.run(arguments, Clock.system(), System.out, System.err)
                        : AofCheck.run(arguments, Clock.system(), System.out, System.err));
    }
}
