package io.russet.testkit;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.TestAbortedException;

/**
 * Runs a deployment for JUnit 5 or later: for all tests of the class in a static field, and for each test in an instance
 * field. When a test fails, the members' logs go to standard error.
 *
 * <pre>
 * &#64;RegisterExtension
 * static RussetExtension&lt;RussetNode&gt; russet = RussetExtension.of(RussetNode::start);
 * </pre>
 */
public final class RussetExtension<D extends Deployment>
        implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    private final Supplier<D> starter;
    private @Nullable D deployment;
    /** The id of the class or test whose end closes the deployment: the outermost that has begun. */
    private @Nullable String owner;

    private RussetExtension(Supplier<D> starter) {
        this.starter = starter;
    }

    public static <D extends Deployment> RussetExtension<D> of(Supplier<D> starter) {
        return new RussetExtension<>(starter);
    }

    /** Starts it if JUnit has not yet, so another extension may ask first, as Spring's does for its properties. */
    public synchronized D get() {
        if (deployment == null) {
            deployment = starter.get();
        }
        return deployment;
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        enter(context);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        enter(context);
    }

    @Override
    public synchronized void afterEach(ExtensionContext context) {
        boolean failed = context.getExecutionException()
                .filter(thrown -> !(thrown instanceof TestAbortedException))
                .isPresent();
        try {
            if (failed && deployment != null) {
                System.err.print(deployment.log());
            }
        } finally {
            leave(context);
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        leave(context);
    }

    private synchronized void enter(ExtensionContext context) {
        if (owner == null) {
            owner = context.getUniqueId();
            get();
        }
    }

    private synchronized void leave(ExtensionContext context) {
        if (context.getUniqueId().equals(owner)) {
            D ending = deployment;
            owner = null;
            deployment = null;
            if (ending != null) {
                ending.close();
            }
        }
    }
}
