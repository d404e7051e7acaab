package io.russet.systemtests.support;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import io.russet.systemtests.process.Programs;
import java.nio.file.Path;

/** What tests need from outside the build. If it is missing they are skipped, or fail when CI=true. */
public final class Installed {
    private Installed() {}

    public static Path program(String name, String debianPackage) {
        return Programs.find(name).orElseGet(() -> missing(name + " was not found", debianPackage));
    }

    public static <T> T missing(String problem, String debianPackage) {
        String message = problem + ": install it with 'apt-get install " + debianPackage + "'";
        return "true".equals(System.getenv("CI")) ? fail(message) : abort(message);
    }
}
