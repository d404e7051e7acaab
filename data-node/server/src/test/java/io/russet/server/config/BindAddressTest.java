package io.russet.server.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BindAddressTest {
    @ParameterizedTest
    @CsvSource({
        "*, 127.0.0.1, true",
        "0.0.0.0, ::1, false",
        "-::*, ::1, true",
        "::*, 127.0.0.1, false",
        "127.0.0.1, 127.0.0.1, true",
        "127.0.0.1, 127.0.0.2, false"
    })
    void aWildcardCoversOnlyItsOwnFamily(String word, String local, boolean covered) throws UnknownHostException {
        BindAddress address = BindAddress.resolve(List.of(word), 6379).get(0);

        assertThat(address.covers(InetAddress.getByName(local))).isEqualTo(covered);
    }
}
