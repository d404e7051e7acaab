package io.russet.server.session;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.command.CommandError;
import io.russet.server.stats.ServerStats;
import java.security.MessageDigest;

/** The one user, {@code default}, and its {@code requirepass}. */
public final class Authentication {
    public static final String USER = "default";

    private final ServerStats stats;
    private volatile byte[] password = {};

    public Authentication(ServerStats stats) {
        this.stats = stats;
    }

    /** Clients that are signed in stay so. */
    public void setPassword(String binaryText) {
        password = Bytes.latin1(binaryText).toArray();
    }

    public boolean hasPassword() {
        return password.length > 0;
    }

    /** Safe from any thread. */
    public boolean admits(Client client) {
        return client.signedIn || !hasPassword();
    }

    /** Gives a new or reset session its state: signed in unless there is a password. */
    public void begin(Client client) {
        client.signedIn = !hasPassword();
    }

    /** The time that the comparison takes depends only on the length of the guess. */
    public void signIn(Client client, Bytes user, Bytes guess) {
        boolean matches = !hasPassword() || MessageDigest.isEqual(guess.toArray(), password);
        if (!matches || !user.toString().equals(USER)) {
            stats.failedSignIns++;
            throw CommandError.coded("WRONGPASS", "invalid username-password pair or user is disabled.");
        }
        client.signedIn = true;
    }
}
