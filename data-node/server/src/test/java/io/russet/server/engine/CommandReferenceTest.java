package io.russet.server.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

class CommandReferenceTest {
    @Test
    void theReferencePageListsExactlyTheDeclaredCommands() throws IOException {
        String page = Files.readString(Path.of("../../docs/commands.md")).toLowerCase(Locale.ROOT);
        String tables = page.substring(page.indexOf("## available"), page.indexOf("## beyond"));
        List<String> listed = new ArrayList<>();
        Pattern.compile("`([\\w.-]+)`(?: \\| ([a-z, -]+) \\|)?")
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

    @Test
    void theReferencePageListsExactlyTheSubcommandsOfDebug() throws IOException {
        String row = Files.readString(Path.of("../../docs/commands.md"))
                .lines()
                .filter(line -> line.startsWith("| `DEBUG` |"))
                .findFirst()
                .orElseThrow();

        List<Resp> help = new TestNode(1, "--enable-debug-command", "yes")
                .connect()
                .parsed("debug help")
                .items();

        assertThat(help.stream()
                        .skip(1)
                        .map(line -> line.text().split(" ", 2)[0])
                        .filter(name -> !name.isEmpty()))
                .containsExactlyInAnyOrder((row.split("\\|")[2].strip() + ", HELP").split(", "));
    }

    @Test
    void everyCommandAndSubcommandHasASummaryAndArgumentsThatFitItsArity() {
        TestClient client = new TestNode(1).connect();
        SoftAssertions softly = new SoftAssertions();
        for (Resp listed : client.parsed("command list").items()) {
            String name = listed.text();
            Map<String, Resp> docs =
                    fields(client.ask("COMMAND", "DOCS", name).items().get(1));
            long arity = client.ask("COMMAND", "INFO", name)
                    .items()
                    .get(0)
                    .items()
                    .get(1)
                    .number();

            softly.assertThat(docs.get("summary").text()).as(name).matches("[A-Z].+\\.");
            softly.assertThat(docs.get("group").text()).as(name).isNotEmpty();
            if (!docs.containsKey("subcommands")) {
                long fewest = name.split("\\|").length + fewestWords(docs).sum();
                // A command may ask for more than its arity does, and say so in its own words.
                softly.assertThat(fewest).as(name).isBetween(Math.abs(arity), arity > 0 ? arity : Long.MAX_VALUE);
            }
        }
        softly.assertAll();
    }

    @Test
    void docsOfAllCommandsNestTheirSubcommandsAndUnknownNamesAreLeftOut() {
        TestClient client = new TestNode(1).connect();

        Map<String, Resp> all = fields(client.parsed("command docs"));

        assertThat(all).hasSize((int) client.parsed("command count").number());
        assertThat(fields(fields(all.get("config")).get("subcommands"))).containsKeys("config|get", "config|rewrite");
        assertThat(fields(client.parsed("command docs GET nothing"))).containsOnlyKeys("get");
    }

    /** For each of the arguments. */
    private static LongStream fewestWords(Map<String, Resp> parent) {
        return parent.getOrDefault("arguments", new Resp.Array(List.of())).items().stream()
                .map(CommandReferenceTest::fields)
                .mapToLong(argument -> {
                    if (String.valueOf(argument.get("flags")).contains("optional")) {
                        return 0;
                    }
                    return (argument.containsKey("token") ? 1 : 0)
                            + switch (argument.get("type").text()) {
                                case "pure-token" -> 0;
                                case "oneof" -> fewestWords(argument).min().orElseThrow();
                                case "block" -> fewestWords(argument).sum();
                                default -> 1;
                            };
                });
    }

    private static Map<String, Resp> fields(Resp pairs) {
        Map<String, Resp> fields = new HashMap<>();
        for (int i = 0; i < pairs.items().size(); i += 2) {
            fields.put(pairs.items().get(i).text(), pairs.items().get(i + 1));
        }
        return fields;
    }
}
