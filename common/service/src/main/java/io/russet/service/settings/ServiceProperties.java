package io.russet.service.settings;

import java.util.List;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.StandardEnvironment;

/** A service's properties. One that is wrong is named in an {@link IllegalArgumentException}. */
public final class ServiceProperties {
    private final ConfigurableEnvironment environment;

    private ServiceProperties(ConfigurableEnvironment environment, List<String> arguments) {
        arguments.stream()
                .filter(word ->
                        !word.matches("(?s)--(russet\\.|spring\\.|server\\.(port|address)=).*") || !word.contains("="))
                .findFirst()
                .ifPresent(word -> {
                    throw new IllegalArgumentException("'" + word.split("=", 2)[0]
                            + "': expected --russet.NAME=VALUE, --server.port=N or --server.address=IP");
                });
        this.environment = environment;
        environment
                .getPropertySources()
                .addFirst(new SimpleCommandLinePropertySource(arguments.toArray(String[]::new)));
        ConfigurationPropertySources.attach(environment);
    }

    /** As in any Spring Boot application: from the arguments, the environment and files. */
    public static ServiceProperties load(List<String> arguments) {
        ServiceProperties properties = new ServiceProperties(new StandardEnvironment(), arguments);
        ConfigDataEnvironmentPostProcessor.applyTo(properties.environment, new SavedFiles(), null);
        return properties;
    }

    /** Blind to the environment and to files, which may name real nodes. */
    public static ServiceProperties only(List<String> arguments) {
        return new ServiceProperties(new AbstractEnvironment() {}, arguments);
    }

    /** All under the prefix, where an unknown name is a mistake. */
    public <T> T bind(String prefix, Class<T> type) {
        try {
            return Binder.get(environment)
                    .bindOrCreate(
                            prefix,
                            Bindable.of(type),
                            new NoUnboundElementsBindHandler(BindHandler.DEFAULT, new UnboundElementsSourceFilter()));
        } catch (BindException e) {
            throw new IllegalArgumentException(
                    e.getCause() instanceof UnboundConfigurationPropertiesException unbound
                            ? "there is no property "
                                    + unbound.getUnboundProperties()
                                            .iterator()
                                            .next()
                                            .getName()
                            : e.getName() + ": "
                                    + NestedExceptionUtils.getMostSpecificCause(e)
                                            .getMessage(),
                    e);
        }
    }

    public int port(int usual) {
        String text =
                environment.getProperty("server.port", Integer.toString(usual)).strip();
        int port = text.matches("\\d{1,5}") ? Integer.parseInt(text) : 0;
        if (port < 1 || port > 65_535) {
            throw new IllegalArgumentException("server.port: expected a port from 1 to 65535");
        }
        return port;
    }

    public String address() {
        return environment.getProperty("server.address", "127.0.0.1").strip();
    }

    /** The complaint names the property. */
    public static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new IllegalArgumentException(complaint);
        }
    }
}
