package io.russet.sentinel.app.http;

import io.russet.sentinel.Sentinel;
import io.russet.service.http.HttpSockets;
import io.russet.service.http.ServiceApplication;
import java.util.Map;

/** Starts Spring Boot around a running Sentinel. */
public final class SentinelApplication {
    private static final Map<String, Object> SETTINGS = Map.of(
            "management.endpoint.health.show-details",
            "always",
            // Left to its default, it warns at every start.
            "springdoc.api-docs.enabled",
            true,
            "springdoc.default-produces-media-type",
            "application/json",
            "springdoc.override-with-generic-response",
            false);

    private SentinelApplication() {}

    /** Returns once requests are being answered. Running the result stops HTTP. */
    public static Runnable start(Sentinel sentinel, HttpSockets sockets) {
        return ServiceApplication.start(SentinelConfiguration.class, sentinel, SETTINGS, sockets);
    }
}
