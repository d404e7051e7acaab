package io.russet.server.access;

import io.russet.protocol.config.ConfigException;
import io.russet.server.config.Config;
import io.russet.server.config.Passwords;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.log.Log;
import io.russet.server.system.Workers;
import java.io.InterruptedIOException;
import java.nio.file.Path;

/** Keeps the users' passwords those of {@code password-dir}, so that changing one takes no restart. */
public final class PasswordWatch {
    private static final long INTERVAL_NANOS = 1_000_000_000;

    private final Config config;
    private final Accounts accounts;

    /** Reads the directory, if there is one. Throws a {@link ConfigException}. */
    public PasswordWatch(Config config, Accounts accounts) {
        this.config = config;
        this.accounts = accounts;
        config.path(SecurityDirectives.PASSWORD_DIR).ifPresent(directory -> {
            config.watch(SecurityDirectives.REQUIREPASS, password -> {
                if (!password.isEmpty()) {
                    throw new ConfigException(
                            "the password is given both by requirepass and by password-dir; keep one of the two");
                }
            });
            config.recordPasswords(Passwords.read(directory));
        });
    }

    public void start(Workers workers, Log log) {
        config.path(SecurityDirectives.PASSWORD_DIR)
                .ifPresent(directory -> workers.start("passwords", () -> watch(directory, workers, log)));
    }

    /** A directory that cannot be read changes nothing, so a slip there neither opens the node nor locks anyone out. */
    private void watch(Path directory, Workers workers, Log log) {
        String complaint = "";
        while (true) {
            try {
                Workers.sleep(INTERVAL_NANOS);
                Passwords read = Passwords.read(directory);
                complaint = "";
                if (!read.equals(config.passwords())) {
                    config.recordPasswords(read);
                    workers.tell(accounts::followPasswords);
                    log.notice("Took new passwords from " + directory);
                }
            } catch (InterruptedIOException e) {
                return;
            } catch (ConfigException e) {
                if (!complaint.equals(e.getMessage()) && !Thread.currentThread().isInterrupted()) {
                    complaint = String.valueOf(e.getMessage());
                    log.warning("Keeping the passwords as they were: " + complaint);
                }
            }
        }
    }
}
