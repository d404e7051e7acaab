package io.russet.service.api;

import java.util.List;
import reactor.core.publisher.Mono;

/** A service's own users and rules. Each answer is empty for yes, and a {@link Problem} for no. */
public interface Judge {
    /** Whether the caller is signed in, or need not be. */
    Mono<Void> admit(Caller caller);

    /** Whether the caller is signed in and has the permission of a {@link Route}. */
    Mono<Void> permit(Caller caller, List<String> permission);

    /**
     * Whether a caller may reach the service under this DNS name. Any web page can point its own name at the service, so
     * without a password only names that the service knows as its own are safe.
     */
    Mono<Void> acceptName(Caller caller, String hostName);
}
