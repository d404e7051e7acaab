package io.russet.systemtests.security;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ConfigDuringLoadTest {
    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @Test
    void whatALoadDependsOnCannotBeSetMeanwhile(@TempDir Path directory) {
        ServerCommand redis = Servers.oracle().in(directory).with("enable-debug-command", "yes");
        RespClient writer = servers.connect(servers.start(redis));
        writer.call("DEBUG", "POPULATE", 100_000);
        writer.call("SAVE");
        ServerCommand node = Servers.node().in(directory).with("key-load-delay", 1000);

        RespClient client = servers.connect(servers.own(node.listenOn(FreePorts.next())));

        assertThat(client.call("CONFIG", "SET", "hz", 20, "DIR", ".").text()).startsWith("LOADING");
        assertThat(client.call("CONFIG", "SET", "appendonly", "yes").text()).startsWith("LOADING");
        assertThat(client.call("CONFIG", "SET", "hz", 20).text()).isEqualTo("OK");
    }
}
