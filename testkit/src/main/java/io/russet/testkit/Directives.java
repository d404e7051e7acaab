package io.russet.testkit;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.config.ConfigLine;
import io.russet.protocol.config.ConfigText;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Looks into the lines of configuration that a test has given. */
final class Directives {
    private Directives() {}

    /** That of the last {@code requirepass}. */
    static Optional<String> password(List<String> directives) {
        return directives.stream()
                .flatMap(Directives::wordsByLine)
                .filter(words -> words.size() == 2 && words.get(0).equalsIgnoreCase("requirepass"))
                .map(words -> words.get(1))
                .reduce((earlier, later) -> later)
                .filter(word -> !word.isEmpty());
    }

    static void refuseReserved(String directive, String owner, Set<String> reserved) {
        wordsByLine(directive).map(words -> words.get(0)).forEach(first -> {
            if (reserved.contains(first.toLowerCase(Locale.ROOT))) {
                throw new IllegalArgumentException(owner + " sets '" + first + "' for each member: leave it out");
            }
        });
    }

    /** A line that cannot be split is left for the server to refuse. */
    private static Stream<List<String>> wordsByLine(String text) {
        return text.lines()
                .flatMap(line -> Stream.ofNullable(ConfigLine.split(ConfigText.encode(line))))
                .filter(words -> !words.isEmpty());
    }

    /** The same, as one word of a line. */
    static Optional<String> quotedPassword(List<String> directives) {
        return password(directives).map(word -> Words.quote(Bytes.latin1(word)));
    }
}
