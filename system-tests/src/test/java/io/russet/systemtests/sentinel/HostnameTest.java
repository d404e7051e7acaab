package io.russet.systemtests.sentinel;

import static io.russet.systemtests.sentinel.Steps.assertEverywhere;
import static io.russet.systemtests.sentinel.Steps.awaitSuccessor;
import static io.russet.systemtests.sentinel.Steps.eventually;
import static io.russet.systemtests.sentinel.Steps.flagsOf;
import static io.russet.systemtests.sentinel.Steps.replicate;
import static io.russet.systemtests.support.Kind.REDIS;
import static io.russet.systemtests.support.Kind.RUSSET;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Report;
import io.russet.systemtests.support.Names;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(value = OS.LINUX, disabledReason = "other systems have only one loopback address")
class HostnameTest {
    private static final String[] BY_NAME = {"sentinel resolve-hostnames yes", "sentinel announce-hostnames yes"};

    @RegisterExtension
    final Groups groups = new Groups();

    private Names names;

    @BeforeEach
    void createNames(@TempDir Path directory) throws IOException {
        names = groups.own(new Names(directory));
    }

    @Test
    void membersThatReturnUnderNewAddressesAreFoundByName() throws IOException {
        Group group = groups.of(
                        Collections.nCopies(2, names.serve(RUSSET.node())),
                        Collections.nCopies(2, names.serve(RUSSET.sentinel())))
                .withSentinelLines(BY_NAME)
                // Protected mode takes only 127.0.0.1 for local.
                .withSentinelLines("protected-mode no")
                .withNodeLines("protected-mode no")
                .downAfter(120_000);
        GroupMember primary = group.node(0);
        GroupMember replica = group.node(1);
        names.place(primary, "a.test", "127.0.0.11");
        names.place(replica, "b.test", "127.0.0.12");
        names.place(group.sentinel(0), "s.test", "127.0.0.13");
        names.place(group.sentinel(1), "t.test", "127.0.0.14");
        group.start();
        replicate(group, primary, "before");

        move(replica, "127.0.0.22");
        move(group.sentinel(1), "127.0.0.24");
        Group.startAll(List.of(replica, group.sentinel(1)));
        assertThat(group.awaitSettled()).isEqualTo(primary);

        assertReply(primary.call("SAVE"), "+OK");
        move(primary, "127.0.0.21");
        primary.start();
        GroupMember current = group.awaitSettled();
        replicate(group, current, "after");
        assertEverywhere(group, "before");
        for (GroupMember sentinel : group.sentinels()) {
            assertThat(Report.ofReplicas(sentinel)).hasSize(1);
            assertThat(Report.ofSentinels(sentinel)).hasSize(1);
        }
    }

    @Test
    void aNameThatHangsOrIsGoneTakesDownOnlyItsMember() throws IOException {
        Group group = groups.of(REDIS.nodes(3), List.of(names.serve(RUSSET.sentinel())))
                .withSentinelLines(BY_NAME)
                .withNodeLines("protected-mode no");
        GroupMember named = group.node(2);
        GroupMember sentinel = group.sentinel(0);
        names.place(named, "c.test", "127.0.0.13");
        group.start();
        Events events = groups.own(new Events(sentinel));

        names.hang();
        named.start().setCutOff(true);
        eventually(() -> assertThat(names.isAskedBy(sentinel)).isTrue());
        eventually(() -> assertThat(flagsOf(named, sentinel)).contains("s_down"));
        group.node(0).kill();
        assertThat(awaitSuccessor(group, group.node(0))).isEqualTo(group.node(1));
        assertThat(events.on("+tilt")).isEmpty();

        names.remove("c.test");
        sentinel.start();
        assertThat(group.awaitSettled()).isEqualTo(group.node(1));
        eventually(() -> assertThat(flagsOf(named, sentinel)).contains("s_down"));

        names.place(named, "c.test", "127.0.0.13");
        eventually(() -> assertThat(flagsOf(named, sentinel)).containsExactly("slave"));
    }

    private void move(GroupMember member, String address) throws IOException {
        member.kill();
        names.place(member, member.announcedHost(), address);
    }
}
