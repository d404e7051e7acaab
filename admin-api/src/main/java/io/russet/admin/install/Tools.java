package io.russet.admin.install;

import io.russet.service.process.ServiceProcess;
import io.russet.service.settings.ServiceProperties;
import java.util.List;

/** The entry point of {@code russet make-passwords} and {@code russet smoke-test}. */
public final class Tools {
    private static final String PASSWORDS_USAGE = """
            Usage: russet make-passwords --russet.dir=D | --russet.secret=NAME
            Makes a deployment's three passwords, as files for password-dir or as a Kubernetes Secret. Those that exist stay.
            For files, RUSSET_PASSWORD and RUSSET_ADMIN_PASSWORD take the place of random ones.
            """;
    private static final String SMOKE_USAGE = """
            Usage: russet smoke-test --russet.address=HOST:PORT [--russet.replicas=N] [--russet.patience=2m] [--russet.node.password=P ...]
            Writes a key, waits for N replicas to have it, reads it and deletes it. It tries until that works or its patience ends.
            """;

    private Tools() {}

    public static void main(String[] args) {
        boolean passwords = args[0].equals("make-passwords");
        ServiceProcess.runOnceAndExit(
                List.of(args).subList(1, args.length), passwords ? PASSWORDS_USAGE : SMOKE_USAGE, (arguments, say) -> {
                    ServiceProperties properties = ServiceProperties.load(arguments);
                    if (passwords) {
                        properties.bind("russet", PasswordMaker.class).run(say);
                    } else {
                        properties.bind("russet", Trial.class).run(say);
                    }
                });
    }
}
