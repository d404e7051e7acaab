package io.russet.server.guest;

import io.russet.server.command.CommandTable;
import io.russet.server.config.ConfigRewrite;
import io.russet.server.disk.Io;
import io.russet.server.pubsub.PubSub;
import io.russet.server.system.Clock;
import io.russet.server.system.Host;
import io.russet.server.system.Scheduler;
import io.russet.server.tls.Tls;
import java.util.function.Supplier;

/**
 * What a node offers its guest.
 *
 * @param users the current users, as a rewrite of the configuration needs them. Any thread may ask.
 */
public record Lodging(
        CommandTable commands,
        PubSub pubSub,
        Io io,
        Scheduler scheduler,
        Clock clock,
        Host host,
        Tls tls,
        Supplier<ConfigRewrite.Users> users) {}
