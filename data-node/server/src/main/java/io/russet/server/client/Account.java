package io.russet.server.client;

import io.russet.protocol.acl.User;

/** A user's name, which stays while the user's rules are replaced. Any thread may read it. */
public final class Account {
    public static final String DEFAULT = "default";

    public final String name;
    public volatile User user;

    public Account(String name, User user) {
        this.name = name;
        this.user = user;
    }

    /** Whether anyone may be this user. */
    public boolean isOpen() {
        User current = user;
        return current.needsNoPassword() && current.isEnabled();
    }
}
