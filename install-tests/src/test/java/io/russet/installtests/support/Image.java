package io.russet.installtests.support;

import static org.assertj.core.api.Assertions.assertThat;

/** The real image, from the Dockerfile and the archive that the build has made. It is built once in a run. */
public final class Image {
    public static final String REPOSITORY = "russet-install-tests";
    public static final String TAG = "local";

    /** Has Java and bash, and nothing of Russet's. */
    public static final String BASE = System.getenv().getOrDefault("RUSSET_BASE_IMAGE", "eclipse-temurin:25-jre");

    /** For JVMs that live for seconds, where the optimising compiler and the warm-up would only compete with the tests. */
    public static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1 -Drusset.warmUp=false";

    /** A seccomp profile that forbids io_uring, as the default ones of newer engines and of Kubernetes do. */
    public static final String WITHOUT_IO_URING = """
            seccomp={"defaultAction": "SCMP_ACT_ALLOW",
             "syscalls": [{"names": ["io_uring_setup", "io_uring_enter", "io_uring_register"], "action": "SCMP_ACT_ERRNO"}]}""";

    private static final String NAME = build();

    private Image() {}

    public static String name() {
        return NAME;
    }

    private static String build() {
        assertThat(Project.HOME.resolve(Project.ARCHIVE))
                .as("the archive of ./mvnw package")
                .exists();
        String name = REPOSITORY + ":" + TAG;
        Commands.run(
                "docker",
                "build",
                "--tag",
                name,
                "--build-arg",
                "BASE_IMAGE=" + BASE,
                "--build-arg",
                "BUILD_IMAGE=" + BASE,
                "--build-arg",
                "ARCHIVE=" + Project.ARCHIVE,
                ".");
        return name;
    }
}
