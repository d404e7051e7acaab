package io.russet.admin.security;

import io.russet.service.api.Route;
import java.util.Arrays;
import java.util.List;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** What a user may do. Its name is the permission of a {@link Route}. */
public enum Role {
    /** Sees everything but values and secrets, and changes nothing. */
    VIEWER,
    OPERATOR;

    /** The permission of the console's own files, which hold no data. */
    public static final String ANYONE = "ANYONE";

    public Route on(Route route) {
        return route.needing(name());
    }

    /** With those of the roles below it. */
    List<GrantedAuthority> authorities() {
        return Arrays.stream(values())
                .filter(role -> role.compareTo(this) <= 0)
                .<GrantedAuthority>map(role -> new SimpleGrantedAuthority(role.name()))
                .toList();
    }
}
