package io.russet.server.config;

/** What a directive may ask for and the node cannot give. To carry on regardless would put data or access at risk. */
enum MissingFeature {
    CLUSTER("Russet has no cluster mode yet"),
    TLS("Russet does not serve TLS yet"),
    ACL("Russet has no ACL users yet, only the password of requirepass"),
    RENAMING("Russet cannot rename or disable commands yet"),
    MODULES("Russet cannot load Redis modules"),
    UNIX_SOCKET("Russet does not listen on a Unix socket yet"),
    SOCKET_MARK("Russet cannot mark its sockets for a firewall");

    private final String refusal;

    MissingFeature(String refusal) {
        this.refusal = refusal;
    }

    String refusal() {
        return refusal;
    }
}
