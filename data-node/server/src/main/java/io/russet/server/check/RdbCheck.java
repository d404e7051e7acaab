package io.russet.server.check;

import io.russet.server.disk.Reasons;
import io.russet.server.rdb.RdbInput;
import io.russet.server.rdb.RdbReader;
import io.russet.server.system.Clock;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** {@code russet check-rdb}: reads a file as a node would, without holding its data. */
public final class RdbCheck {
    private static final String USAGE = "Usage: russet check-rdb FILE";

    private RdbCheck() {}

    /** Returns the exit status. */
    public static int run(List<String> arguments, Clock clock, PrintStream out, PrintStream errors) {
        if (arguments.equals(List.of("--help")) || arguments.equals(List.of("-h"))) {
            out.println(USAGE);
            return 0;
        }
        if (arguments.size() != 1) {
            errors.println(USAGE);
            return 1;
        }
        Path file = Path.of(arguments.get(0));
        try (FileChannel channel = FileChannel.open(file)) {
            RdbInput input = new RdbInput(Channels.newInputStream(channel), channel.size());
            KeyCount count = new KeyCount(clock.unixMs());
            out.println(count.summary(RdbReader.read(input, count, true)));
            if (input.offset() < channel.size()) {
                out.println((channel.size() - input.offset()) + " bytes follow its end, and are not part of it");
            }
            out.println(file + " looks OK");
            return 0;
        } catch (IOException e) {
            errors.println("russet: " + Reasons.inFile(file, e));
            return 1;
        }
    }
}
