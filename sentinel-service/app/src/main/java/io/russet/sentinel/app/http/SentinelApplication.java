package io.russet.sentinel.app.http;

import io.russet.sentinel.Sentinel;
import io.russet.service.api.ApiDescription;
import io.russet.service.http.HttpSockets;
import io.russet.service.http.ServiceApplication;
import java.util.HashMap;
import java.util.Map;

/** Starts Spring Boot around a running Sentinel. */
public final class SentinelApplication {
    private SentinelApplication() {}

    /** Returns once requests are being answered. Running the result stops HTTP. */
    public static Runnable start(Sentinel sentinel, HttpSockets sockets) {
        Map<String, Object> settings = new HashMap<>(ApiDescription.SETTINGS);
        settings.put("management.endpoint.health.show-details", "always");
        return ServiceApplication.start(SentinelConfiguration.class, sentinel, settings, sockets);
    }
}
