package io.russet.server.config;

/** What a directive may ask for and the node cannot give. To carry on regardless would put data or access at risk. */
enum MissingFeature {
    MODULES("Russet cannot load Redis modules"),
    SOCKET_MARK("Russet cannot mark its sockets for a firewall");

    private final String refusal;

    MissingFeature(String refusal) {
        this.refusal = refusal;
    }

    String refusal() {
        return refusal;
    }
}
