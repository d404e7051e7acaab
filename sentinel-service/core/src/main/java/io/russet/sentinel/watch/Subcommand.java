package io.russet.sentinel.watch;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.view.Refusal;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A subcommand of {@code SENTINEL}.
 *
 * @param arity as {@code COMMAND} gives it: with both names, and negative for the least
 */
public record Subcommand(String name, int arity, String usage, String purpose, Consumer<Request> handler) {
    /** What a Sentinel's commands need of its process. */
    public interface Host {
        boolean isExecutable(String path);

        String logLevel();

        /** Whether the word names a level. With {@code apply}, that becomes the level. */
        boolean setLogLevel(String word, boolean apply);
    }

    /** All but those about scripts that run. Each handler is an event of the watcher. */
    public static List<Subcommand> of(Watcher watcher, Host process) {
        return Stream.of(
                        new Queries(watcher).subcommands(),
                        new Changes(watcher, process).subcommands(),
                        new OptionCommands(watcher, process).subcommands())
                .flatMap(List::stream)
                .map(plain -> new Subcommand(
                        plain.name,
                        plain.arity,
                        plain.usage,
                        plain.purpose,
                        request -> watcher.handle(() -> plain.run(request))))
                .toList();
    }

    private void run(Request request) {
        try {
            handler.accept(request);
        } catch (Refusal refusal) {
            String text = switch (refusal.kind()) {
                case IN_PROGRESS -> "INPROG " + refusal.getMessage();
                case NO_GOOD_REPLICA -> "NOGOODSLAVE No suitable replica to promote";
                default -> "ERR " + refusal.getMessage();
            };
            request.reply(new Resp.SimpleError(text));
        }
    }
}
