package io.russet.server.gossip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.server.bus.Endpoint;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodesFileTest {
    private static final String A = "a".repeat(40);
    private static final String B = "b".repeat(40);
    private static final String FILE = """
            $a 10.0.0.1:7000@17000,one.test,tls-port=7443,nodename=one,shard-id=$b myself,master - 0 0 3 connected 0-99 101 [5->-$b] [200-<-$b]
            $b ::1:7001@17001,,tls-port=0,shard-id=$b slave,fail,nofailover $a 1700000000000 0 3 disconnected
            vars currentEpoch 4 lastVoteEpoch 2
            """.replace("$a", A).replace("$b", B);

    @Test
    void aFileIsWrittenAsItWasRead() {
        NodesFile file = read(FILE);

        assertThat(file.nodes().get(0).endpoint()).isEqualTo(new Endpoint("10.0.0.1", 7000, 7443, 17_000));
        assertThat(file.nodes().get(1).endpoint().ip()).isEqualTo("::1");
        assertThat(file.migrating()).isEqualTo(Map.of(5, B));
        assertThat(NodesWriter.lines(file, false)).isEqualTo(FILE.lines().toList());
    }

    @Test
    void turningTlsOnKeepsEachPortsKind() {
        byte[] underTls = String.join("\n", NodesWriter.lines(read(FILE), true)).getBytes(ISO_8859_1);

        assertThat(NodesReader.read("nodes.conf", underTls, false)).isEqualTo(read(FILE));
    }

    @Test
    void anOldFileHasNoBusPortAndNoFurtherFields() {
        NodesFile file =
                read(A + " 10.0.0.1:7000 myself,master - 0 0 1 connected 0-5\nvars currentEpoch 1 lastVoteEpoch 0");

        assertThat(file.nodes().get(0).endpoint()).isEqualTo(new Endpoint("10.0.0.1", 7000, 0, 17_000));
    }

    @Test
    void howAnEditorHasSavedItMakesNoDifference() {
        assertThat(NodesReader.read(
                        "nodes.conf", ("\n" + FILE).replace("\n", " \r\n").getBytes(StandardCharsets.UTF_16), false))
                .isEqualTo(read(FILE));
        assertThat(read(" \n")).isEqualTo(NodesFile.EMPTY);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0-99              | 99-0          | 1: the range '99-0' runs backwards
            ' 101'            | ' 99'         | 1: a slot in '99' has an owner already
            :7000@            | :70000@       | 1: expected a port, not '70000'
            nofailover        | sleepy        | 2: unknown flag 'sleepy'
            ' 3 disconnected' | ''            | 2: expected id, address, flags
            slave,            | myself,slave, | 2: a second node is flagged 'myself'
            myself,           | ''            | 3: no line up to here is flagged 'myself'
            lastVoteEpoch 2   | ''            | 3: the file ends without 'vars
            Epoch 4           | Epoch -4      | 3: expected an epoch, not '-4'
            """)
    void damageIsNamedWithItsLine(String sound, String damaged, String message) {
        assertThatThrownBy(() -> read(FILE.replace(sound, damaged))).hasMessageStartingWith("nodes.conf:" + message);
    }

    private static NodesFile read(String text) {
        return NodesReader.read("nodes.conf", text.getBytes(ISO_8859_1), false);
    }
}
