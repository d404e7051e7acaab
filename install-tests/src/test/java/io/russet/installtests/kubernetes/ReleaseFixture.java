package io.russet.installtests.kubernetes;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.io.TempDir;

/** One release for all tests of a class, as starting one takes long. Each test leaves it healthy. A failure prints the pods' logs. */
@Tag("containers")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class ReleaseFixture {
    Release release;

    private boolean spoilt;

    @RegisterExtension
    final TestExecutionExceptionHandler logs = (context, failure) -> {
        spoilt = true;
        release.printLogs();
        throw failure;
    };

    @BeforeAll
    void makeRelease(@TempDir Path directory) throws IOException {
        release = new Release(directory);
    }

    @BeforeEach
    void requireHealthyRelease() {
        Assumptions.assumeFalse(spoilt, "an earlier test has failed");
    }

    @AfterAll
    void removeRelease() {
        release.close();
    }
}
