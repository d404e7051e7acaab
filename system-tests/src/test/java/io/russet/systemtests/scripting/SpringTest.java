package io.russet.systemtests.scripting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.session.FindByIndexNameSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.data.redis.RedisIndexedSessionRepository;
import org.springframework.session.data.redis.config.annotation.web.http.EnableRedisIndexedHttpSession;
import org.springframework.session.events.AbstractSessionEvent;
import org.springframework.session.events.SessionCreatedEvent;
import org.springframework.session.events.SessionDeletedEvent;
import org.springframework.session.events.SessionExpiredEvent;

/** Spring Data Redis and Spring Session, set up as an application would. The node is their own, as they change its settings. */
@Timeout(120)
class SpringTest {
    @RegisterExtension
    final OwnServers servers = new OwnServers();

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    private final List<AbstractSessionEvent> events = new CopyOnWriteArrayList<>();

    @Configuration(proxyBeanMethods = false)
    @EnableRedisIndexedHttpSession
    static class Sessions {}

    @BeforeEach
    void start() {
        int port = servers.start(Servers.node()).port();
        context.registerBean(LettuceConnectionFactory.class, () -> new LettuceConnectionFactory("127.0.0.1", port));
        context.register(Sessions.class);
        context.addApplicationListener(event -> {
            if (event instanceof AbstractSessionEvent sessionEvent) {
                events.add(sessionEvent);
            }
        });
        context.refresh();
    }

    @AfterEach
    void stop() {
        context.close();
    }

    @Test
    void aTemplateRunsAScriptByItsDigestAlsoAfterAFlush() {
        StringRedisTemplate redis = new StringRedisTemplate(context.getBean(LettuceConnectionFactory.class));
        RedisScript<Boolean> swap = RedisScript.of(
                "if redis.call('get', KEYS[1]) ~= ARGV[1] then return false end redis.call('set', KEYS[1], ARGV[2]) return true",
                Boolean.class);
        redis.opsForValue().set("k", "one");

        assertThat(redis.execute(swap, List.of("k"), "one", "zwei")).isTrue();
        redis.execute(connection -> connection.execute("SCRIPT", "FLUSH".getBytes(UTF_8)), true);
        assertThat(redis.execute(swap, List.of("k"), "one", "three")).isFalse();
        assertThat(redis.opsForValue().get("k")).isEqualTo("zwei");
    }

    @Test
    void sessionsAreFoundByTheirUserAndAnnounceTheirEnds() {
        FindByIndexNameSessionRepository<? extends Session> sessions =
                context.getBean(RedisIndexedSessionRepository.class);
        String fleeting = create(sessions, Duration.ofSeconds(1));
        String lasting = create(sessions, Duration.ofHours(1));

        awaitEvent(SessionCreatedEvent.class, lasting);
        awaitEvent(SessionExpiredEvent.class, fleeting);
        assertThat(sessions.findByPrincipalName("ada")).containsOnlyKeys(lasting);
        sessions.deleteById(lasting);
        awaitEvent(SessionDeletedEvent.class, lasting);
        assertThat(sessions.findByPrincipalName("ada")).isEmpty();
    }

    private static <S extends Session> String create(FindByIndexNameSessionRepository<S> sessions, Duration life) {
        S session = sessions.createSession();
        session.setAttribute(FindByIndexNameSessionRepository.PRINCIPAL_NAME_INDEX_NAME, "ada");
        session.setMaxInactiveInterval(life);
        sessions.save(session);
        return session.getId();
    }

    private void awaitEvent(Class<?> kind, String id) {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> events.stream()
                        .anyMatch(event ->
                                kind.isInstance(event) && event.getSessionId().equals(id)));
    }
}
