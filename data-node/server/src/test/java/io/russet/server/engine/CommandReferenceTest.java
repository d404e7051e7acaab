package io.russet.server.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class CommandReferenceTest {
    @Test
    void theReferencePageListsExactlyTheDeclaredCommands() throws IOException {
        String page = Files.readString(Path.of("../../docs/commands.md")).toLowerCase(Locale.ROOT);
        String tables = page.substring(page.indexOf("## available"), page.indexOf("## differences"));
        List<String> listed = new ArrayList<>();
        Pattern.compile("`(\\w+)`(?: \\| ([a-z, -]+) \\|)?")
                .matcher(tables)
                .results()
                .forEach(match -> {
                    listed.add(match.group(1));
                    // DEBUG parses its own subcommands, as in Redis.
                    if (match.group(2) != null && !match.group(1).equals("debug")) {
                        for (String subcommand : (match.group(2) + ", help").split(", ")) {
                            listed.add(match.group(1) + "|" + subcommand);
                        }
                    }
                });

        Resp.Array declared = (Resp.Array) new TestNode(1).connect().parsed("command list");

        assertThat(declared.items()).map(name -> ((Resp.Bulk) name).text()).containsExactlyInAnyOrderElementsOf(listed);
    }
}
