package io.russet.server.check;

import io.russet.protocol.resp.UnitReader;
import io.russet.server.aof.AofPartReader;
import io.russet.server.aof.Manifest;
import io.russet.server.disk.DamagedFileException;
import io.russet.server.disk.Disk;
import io.russet.server.disk.FileClaims;
import io.russet.server.disk.Reasons;
import io.russet.server.rdb.RdbInput;
import io.russet.server.rdb.RdbReader;
import io.russet.server.system.Clock;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code russet check-aof}: checks the framing of every part of an append-only file. It runs no command. */
public final class AofCheck implements AofPartReader.Content {
    private static final String USAGE = """
            Usage: russet check-aof [--fix] MANIFEST|FILE

            With --fix, the last file is cut at the last whole command or transaction before any damage.
            What is cut is kept in a file beside it.""";

    private final Clock clock;
    private final PrintStream out;
    private long commands;

    /** Where the sound part of the current file ends, or -1 within an RDB, which cannot be mended by cutting. */
    private long sound;

    private AofCheck(Clock clock, PrintStream out) {
        this.clock = clock;
        this.out = out;
    }

    /** Returns the exit status. */
    public static int run(List<String> arguments, Clock clock, PrintStream out, PrintStream errors) {
        if (arguments.equals(List.of("--help")) || arguments.equals(List.of("-h"))) {
            out.println(USAGE);
            return 0;
        }
        List<String> names =
                arguments.stream().filter(word -> !word.equals("--fix")).toList();
        if (names.size() != 1 || names.get(0).startsWith("--")) {
            errors.println(USAGE);
            return 1;
        }
        try {
            new AofCheck(clock, out).check(Path.of(names.get(0)).toAbsolutePath(), arguments.contains("--fix"));
            return 0;
        } catch (IOException e) {
            errors.println("russet: " + Reasons.of(e));
            return 1;
        }
    }

    @Override
    public void rdb(RdbInput input) throws IOException {
        sound = -1;
        KeyCount count = new KeyCount(clock.unixMs());
        out.println(count.summary(RdbReader.read(input, count, true)));
        sound = input.offset();
    }

    @Override
    public void commands(UnitReader reader) {
        commands += reader.batch().requests();
        sound = reader.offset();
    }

    private void check(Path named, boolean fixes) throws IOException {
        Path directory = Objects.requireNonNullElse(named.getParent(), named);
        boolean isManifest = named.toString().toLowerCase(Locale.ROOT).endsWith(".manifest");
        List<Path> files = isManifest
                ? Manifest.read(named).parts().stream()
                        .map(part -> part.in(directory))
                        .toList()
                : List.of(named);
        for (int i = 0; i < files.size(); i++) {
            Path file = files.get(i);
            String damage = damageOf(file);
            if (damage == null) {
                out.println(file + " is valid, with " + commands + " commands");
            } else if (!isManifest && sound >= 0 && commands == 0 && !beginsLikeLog(file)) {
                throw new IOException(file + " is not an append-only file, nor named like a manifest (*.manifest)");
            } else if (sound < 0 || i < files.size() - 1) {
                throw new IOException(damage + ". It cannot be mended by cutting, as "
                        + (sound < 0 ? "this is in its RDB" : "later files depend on it"));
            } else if (fixes) {
                out.println(damage);
                fix(file);
            } else {
                throw new IOException(damage + ". --fix would keep its first " + sound + " bytes and cut "
                        + (Files.size(file) - sound));
            }
        }
        out.println("The append-only file is valid");
    }

    /** So that a slip in the name never has some other file cut to nothing. */
    private static boolean beginsLikeLog(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(6), StandardCharsets.ISO_8859_1).matches("(?s)(\\*|#TS|REDIS|VALKEY).*");
        }
    }

    private @Nullable String damageOf(Path file) throws IOException {
        commands = 0;
        sound = 0;
        try (FileChannel channel = FileChannel.open(file)) {
            long whole = AofPartReader.read(channel, this);
            return whole == channel.size()
                    ? null
                    : file + " at offset " + whole + ": the file ends within a command or transaction";
        } catch (DamagedFileException e) {
            return Reasons.inFile(file, e);
        } catch (IOException e) {
            throw new IOException(Reasons.inFile(file, e), e);
        }
    }

    /** A node that is running may be in the middle of a write, which is no damage. */
    private void fix(Path file) throws IOException {
        Path log = file.resolveSibling(
                file.getFileName().toString().replaceFirst("\\.[0-9]+\\.(incr|base)\\.(aof|rdb)$", ""));
        try (FileClaims claims = new FileClaims()) {
            claims.claimIfEverClaimed(log);
            long size = Files.size(file);
            Path kept = AofPartReader.trim(Disk.system(), file, sound);
            out.println("Truncated it at offset " + sound + "; the " + (size - sound) + " bytes after that are in "
                    + kept.getFileName());
        }
    }
}
