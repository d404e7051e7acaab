package io.russet.systemtests.differential;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import java.util.ArrayList;
import java.util.List;

/** One client, connected to both servers. */
final class Twin implements AutoCloseable {
    final RespClient oracle;
    final RespClient node;

    private final String name;
    private final ReplyMatcher matcher;
    private final History history;
    private final List<Command> queued = new ArrayList<>();

    /** A command and its two replies. */
    record Exchange(Command command, Resp expected, Resp actual) {
        Mismatch mismatch(String aspect) {
            return new Mismatch(command, aspect, expected, actual);
        }
    }

    Twin(String name, ServerProcess oracle, ServerProcess node, ReplyMatcher matcher, History history) {
        this.name = name;
        this.oracle = oracle.connect();
        this.node = node.connect();
        this.matcher = matcher;
        this.history = history;
    }

    /** Sends a command to both servers, and returns Redis's reply if the node's agrees. */
    Resp compare(String... words) {
        Exchange exchange = exchange(Command.of(words));
        check(exchange);
        return exchange.expected();
    }

    /** Sends the commands as one pipeline, and compares each reply. */
    void compare(List<Command> commands) {
        exchange(commands).forEach(this::check);
    }

    Exchange exchange(Command command) {
        return exchange(List.of(command)).get(0);
    }

    void check(Exchange exchange) {
        Command command = exchange.command();
        Resp expected = exchange.expected();
        if (command.is("EXEC") && expected instanceof Resp.Array && sameLength(expected, exchange.actual())) {
            List<Command> ran = List.copyOf(queued);
            for (int i = 0; i < ran.size(); i++) {
                check(new Exchange(
                        ran.get(i),
                        expected.items().get(i),
                        exchange.actual().items().get(i)));
            }
        } else if (!matcher.agree(command, expected, exchange.actual())) {
            throw exchange.mismatch("reply");
        } else if (expected.equals(new Resp.SimpleString("QUEUED"))) {
            queued.add(command);
        } else if (command.is("MULTI") && !expected.isError()) {
            queued.clear();
        }
    }

    /** Notes a command that is not sent to both servers in the usual way. */
    void record(Command command) {
        history.sent(name, command);
    }

    @Override
    public void close() {
        oracle.close();
        node.close();
    }

    private List<Exchange> exchange(List<Command> commands) {
        long startNanos = System.nanoTime();
        for (Command command : commands) {
            record(command);
            node.send(command.arguments());
            oracle.send(command.arguments());
        }
        node.flush();
        oracle.flush();
        List<Exchange> exchanges = new ArrayList<>();
        for (Command command : commands) {
            Exchange exchange = new Exchange(command, oracle.read(), node.read());
            history.answered(command, exchange.expected());
            exchanges.add(exchange);
        }
        matcher.exchangeTook(System.nanoTime() - startNanos);
        return exchanges;
    }

    private static boolean sameLength(Resp expected, Resp actual) {
        return actual instanceof Resp.Array
                && actual.items().size() == expected.items().size();
    }
}
