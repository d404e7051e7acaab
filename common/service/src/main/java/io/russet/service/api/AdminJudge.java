package io.russet.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import reactor.core.publisher.Mono;

/** Lets the one user {@code admin} do everything. */
public final class AdminJudge implements Judge {
    public static final String PASSWORD_VARIABLE = "RUSSET_ADMIN_PASSWORD";

    private static final byte[] USER = "admin".getBytes(UTF_8);

    private final byte[] password;

    public AdminJudge(String password) {
        this.password = password.getBytes(UTF_8);
    }

    @Override
    public Mono<Void> admit(Caller caller) {
        // The time that this takes depends only on the length of the guess.
        return MessageDigest.isEqual(caller.password(), password) && Arrays.equals(caller.user(), USER)
                ? Mono.empty()
                : Mono.error(Caller.notSignedIn("Sign in as admin, with the service's " + PASSWORD_VARIABLE));
    }

    @Override
    public Mono<Void> permit(Caller caller, List<String> permission) {
        return admit(caller);
    }

    @Override
    public Mono<Void> acceptName(Caller caller, String hostName) {
        return Mono.empty();
    }
}
