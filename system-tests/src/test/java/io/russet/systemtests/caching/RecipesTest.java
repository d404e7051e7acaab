package io.russet.systemtests.caching;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Types the manual's examples into the real tools, and compares what they print with the page. */
class RecipesTest {
    private static final Path LAUNCHER = Path.of(System.getProperty("russet.launcher"));
    private static final Pattern RECIPE = Pattern.compile("```console\n(.*?)```", Pattern.DOTALL);

    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @TempDir
    Path directory;

    private ServerProcess node;

    @Test
    void everyRecipeGivesTheRepliesThatItsPageShows() throws IOException {
        String caching = Files.readString(LAUNCHER.resolveSibling("docs/caching.md"));
        String security = Files.readString(LAUNCHER.resolveSibling("docs/security.md"));
        assertThat(List.of(caching.split("\n## ")).stream().skip(1)).hasSize(7).allMatch(RECIPE.asPredicate());
        node = servers.start(Servers.node().in(directory));

        RECIPE.matcher(caching + security).results().forEach(recipe -> {
            run("> FLUSHALL");
            for (String step : recipe.group(1).split("\n(?=[>$] )")) {
                String[] commandAndReply = step.split("\n", 2);
                String printed = run(commandAndReply[0]);
                if (commandAndReply.length == 2) {
                    assertShown(commandAndReply[0], printed, commandAndReply[1]);
                }
            }
        });
    }

    private String run(String line) {
        List<String> words =
                new ArrayList<>(Words.split(Bytes.latin1(line.replaceFirst("^>", "\\$ redis-cli --no-raw"))).stream()
                        .skip(1)
                        .map(Bytes::toString)
                        .toList());
        if (words.get(0).equals("./russet")) {
            words.set(0, LAUNCHER.toString());
            words.replaceAll(
                    word -> word.endsWith(".rdb") ? directory.resolve(word).toString() : word);
        } else {
            words.set(0, Installed.program(words.get(0), "redis-tools").toString());
            words.addAll(1, List.of("-h", "127.0.0.1", "-p", "" + node.port()));
        }
        try (ChildProcess child = ChildProcess.start(words, Servers.node().environment(), "")) {
            child.awaitSuccess(Duration.ofSeconds(60));
            return child.output();
        }
    }

    private static void assertShown(String command, String printed, String shown) {
        String[] actual = printed.strip().split("\\s+");
        String[] expected = shown.strip().split("\\s+");
        for (int i = 0; i < Math.min(actual.length, expected.length); i++) {
            if (actual[i].matches("\\d[\\d,]*") && admits(expected[i], Long.parseLong(actual[i].replace(",", "")))) {
                actual[i] = expected[i];
            }
        }
        assertThat(String.join(" ", actual)).as(command).isEqualTo(String.join(" ", expected));
    }

    private static boolean admits(String shown, long figure) {
        String[] range = shown.split("\\.\\.");
        return range.length == 2
                ? figure >= Long.parseLong(range[0]) && figure <= Long.parseLong(range[1])
                : shown.equals("N") && figure > 0;
    }
}
