package io.russet.admin.security;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.web.server.ServerWebExchange;

/** Who has sent a request. The role is null for a token that has none. */
public record User(String name, @Nullable Role role) {
    private static final String ATTRIBUTE = User.class.getName();

    /** Null for a stranger. */
    public static @Nullable User of(ServerWebExchange exchange) {
        return exchange.getAttribute(ATTRIBUTE);
    }

    public static boolean isOperator(ServerWebExchange exchange) {
        User user = of(exchange);
        return user != null && user.role == Role.OPERATOR;
    }

    static void note(ServerWebExchange exchange, Authentication signedIn) {
        Role highest = Stream.of(Role.OPERATOR, Role.VIEWER)
                .filter(role -> signedIn.getAuthorities().containsAll(role.authorities()))
                .findFirst()
                .orElse(null);
        exchange.getAttributes().put(ATTRIBUTE, new User(String.valueOf(signedIn.getName()), highest));
    }
}
