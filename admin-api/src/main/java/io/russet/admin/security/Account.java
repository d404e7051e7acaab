package io.russet.admin.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.security.crypto.bcrypt.BCrypt;

/** The properties of a user with a password. That may be a hash, as <code>{bcrypt}$2a$...</code>. */
public record Account(
        @DefaultValue("") String password,
        @DefaultValue("viewer") Role role) {
    static final String BCRYPT = "{bcrypt}";

    public Account {
        if (password.isEmpty()) {
            throw new IllegalArgumentException("expected a password");
        } else if (password.startsWith(BCRYPT)
                && !password.substring(BCRYPT.length()).matches("\\$2[aby]\\$\\d\\d\\$[./0-9A-Za-z]{53}")) {
            throw new IllegalArgumentException("expected a bcrypt hash after " + BCRYPT);
        }
    }

    /** The time that this takes says nothing of how near the guess is. */
    boolean accepts(String guess) {
        return password.startsWith(BCRYPT)
                ? BCrypt.checkpw(guess, password.substring(BCRYPT.length()))
                : MessageDigest.isEqual(guess.getBytes(UTF_8), password.getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return "an account as " + role;
    }
}
