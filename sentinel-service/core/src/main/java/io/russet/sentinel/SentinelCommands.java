package io.russet.sentinel;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.sentinel.model.Hello;
import io.russet.sentinel.watch.Request;
import io.russet.sentinel.watch.Subcommand;
import io.russet.server.client.ClientDescription;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Suspension;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Declares SENTINEL, ROLE and PUBLISH, and passes them to the watcher. */
final class SentinelCommands {
    /** No name, password or path is anywhere near as long. */
    private static final int MAX_ARGUMENT_BYTES = 4096;

    private final Driver driver;

    SentinelCommands(Driver driver) {
        this.driver = driver;
    }

    void declare(CommandTable table, Subcommand.Host process) {
        Declarations group = table.group();
        Declarations sentinel =
                group.under(group.command("sentinel", -2).with(Flag.ADMIN).runs(call -> {
                    throw CommandError.arity(call.command());
                }));
        for (Subcommand subcommand : Subcommand.of(driver.watcher, process)) {
            sentinel.command(subcommand.name(), subcommand.arity())
                    .with(Flag.ADMIN)
                    .help(subcommand.usage(), subcommand.purpose())
                    .runs(call -> run(call, subcommand));
        }
        sentinel.command("pending-scripts", 2)
                .with(Flag.ADMIN)
                .help("", "Lists the scripts that run or wait to.")
                .runs(call -> driver.scripts.describe(call.reply()));
        table.group(Category.ADMIN, Category.DANGEROUS)
                .command("role", 1)
                .session()
                .fast()
                .runs(this::role);
        group.command("publish", 3).with(Flag.PUBSUB).anyTime().fast().runs(this::publish);
    }

    private void role(Call call) {
        call.reply().array(2);
        call.reply().bulk("sentinel");
        call.reply()
                .bulks(driver.watcher.groupNames().stream().map(Bytes::latin1).toList());
    }

    private void publish(Call call) {
        if (!call.arg(1).equals(Bytes.latin1(Hello.CHANNEL))) {
            throw CommandError.of("Only HELLO messages are accepted by Sentinel instances.");
        }
        driver.watcher.onHello(
                call.arg(2).length() > MAX_ARGUMENT_BYTES ? "" : call.arg(2).toString());
        call.reply().integer(1);
        driver.drainSoon();
    }

    private void run(Call call, Subcommand subcommand) {
        if (call.argsFrom(2).stream().anyMatch(argument -> argument.length() > MAX_ARGUMENT_BYTES)) {
            throw CommandError.of("An argument of SENTINEL has at most " + MAX_ARGUMENT_BYTES + " bytes");
        }
        Answer answer = new Answer();
        subcommand
                .handler()
                .accept(new Request(
                        call.argsFrom(2).stream().map(Bytes::toString).toList(),
                        ClientDescription.host(call.client().link.remoteAddress()),
                        answer));
        driver.drainSoon();
        if (answer.reply == null) {
            answer.suspension = call.suspend();
        } else {
            finish(call, answer.reply);
        }
    }

    private static void finish(Call call, Resp reply) {
        if (reply instanceof Resp.SimpleError error) {
            throw CommandError.whole(error.line());
        }
        write(call.reply(), reply);
    }

    private static void write(ReplyWriter out, Resp reply) {
        if (reply instanceof Resp.Bulk bulk) {
            out.bulk(bulk.bytes());
        } else if (reply instanceof Resp.SimpleString status) {
            out.status(status.line());
        } else if (reply instanceof Resp.Int number) {
            out.integer(number.number());
        } else if (reply instanceof Resp.NullArray) {
            out.nilArray();
        } else if (reply instanceof Resp.NullBulk) {
            out.nil();
        } else {
            if (reply instanceof Resp.Map) {
                out.map(reply.items().size() / 2);
            } else {
                out.array(reply.items().size());
            }
            reply.items().forEach(item -> write(out, item));
        }
    }

    /** Takes the reply at once, or later for a client that waits. */
    private static final class Answer implements Consumer<Resp> {
        @Nullable
        Resp reply;

        @Nullable
        Suspension suspension;

        @Override
        public void accept(Resp value) {
            reply = value;
            if (suspension != null) {
                suspension.resume(call -> finish(call, value));
            }
        }
    }
}
