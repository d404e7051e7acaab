package io.russet.service.process;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/**
 * Takes signals over from the JVM. A shutdown hook would not do: it cannot tell which signal came, ignore one, or
 * exit with status 0 without cutting other hooks short.
 *
 * <p>The JDK keeps {@code sun.misc.Signal} for this purpose (JEP 260). It is reached by reflection because naming it
 * draws a compiler warning that cannot be suppressed.
 */
public final class Signals {
    private Signals() {}

    /** Runs the action, on a thread of its own, each time the named signal (such as {@code TERM}) arrives. */
    public static void handle(String name, Runnable action) {
        InvocationHandler onSignal = (proxy, method, args) -> {
            if (method.getDeclaringClass() == Object.class) {
                return method.invoke(action, args);
            }
            action.run();
            return null;
        };
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance(name),
                            Proxy.newProxyInstance(Signals.class.getClassLoader(), new Class<?>[] {handler}, onSignal));
        } catch (InvocationTargetException e) {
            // The system has no such signal, or -Xrs keeps it from Java: it keeps its usual effect.
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("This Java runtime lacks the jdk.unsupported module", e);
        }
    }
}
