package io.russet.server.access;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.ClientDescription;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A caller from outside RESP, who says who it is with each request.
 *
 * @param user null if it gave no credentials
 */
public record Visitor(InetSocketAddress address, @Nullable Bytes user, Bytes password) {
    @Override
    public String toString() {
        return "addr=" + ClientDescription.host(address) + ":" + address.getPort();
    }
}
