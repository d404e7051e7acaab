package io.russet.app.http;

import io.russet.nodeapi.routes.Desk;
import io.russet.server.Node;
import io.russet.service.api.ApiDescription;
import io.russet.service.http.HttpSockets;
import io.russet.service.http.ServiceApplication;
import java.util.HashMap;
import java.util.Map;

/** Starts Spring Boot around a running node. */
public final class NodeApplication {
    private NodeApplication() {}

    /** Returns once requests are being answered. Running the result stops the node, and then HTTP. */
    public static Runnable start(Node node, HttpSockets sockets) {
        Map<String, Object> settings = new HashMap<>(ApiDescription.SETTINGS);
        settings.put(Desk.PATH_PROPERTY, OwnDesk.PATH);
        return ServiceApplication.start(NodeConfiguration.class, node, settings, sockets);
    }
}
