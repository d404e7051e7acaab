package io.russet.nodeapi.routes;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.access.Verdict;
import io.russet.server.access.Visitor;
import io.russet.service.api.Caller;
import io.russet.service.api.Judge;
import io.russet.service.api.Problem;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;

/** Judges a request as the command that does the same, by the ACL users and protected mode of a node or Sentinel.
 *
 * @param service what it is called in a sentence
 * @param announces whether a DNS name is one that it gives as its own
 */
public record AclJudge(
        String service,
        BiFunction<Visitor, String[], Mono<Verdict>> verdicts,
        Function<String, Mono<Boolean>> announces)
        implements Judge {
    /** A command that every user may run. */
    private static final List<String> ANYTHING = List.of("auth", "");

    @Override
    public Mono<Void> admit(Caller caller) {
        return permit(caller, ANYTHING);
    }

    @Override
    public Mono<Void> permit(Caller caller, List<String> command) {
        byte[] user = caller.user();
        Visitor visitor =
                new Visitor(caller.address(), user == null ? null : Bytes.wrap(user), Bytes.wrap(caller.password()));
        return judge(visitor, command).flatMap(verdict -> switch (verdict) {
            case ALLOWED -> Mono.empty();
            case NOT_SIGNED_IN ->
                Mono.error(Caller.notSignedIn(
                        "Sign in with the name and password of one of this " + service + "'s users"));
            case FORBIDDEN ->
                forbid("This user has no permission to run the '"
                        + String.join("|", command.subList(0, Math.min(2, command.size()))) + "' command");
            case PROTECTED_MODE ->
                forbid(
                        "The " + service
                                + " is in protected mode: it has no password, so it serves only its own machine. Set a password, or protected-mode no");
        });
    }

    /** The caller's own credentials prove nothing here, as a user without a password accepts any. */
    @Override
    public Mono<Void> acceptName(Caller caller, String hostName) {
        return judge(new Visitor(caller.address(), null, Bytes.utf8("")), ANYTHING)
                .filter(anonymous -> anonymous != Verdict.NOT_SIGNED_IN)
                .flatMap(open -> announces.apply(hostName))
                .filter(own -> !own)
                .flatMap(foreign -> forbid("The " + service + " has no password, so it does not answer to the name '"
                        + hostName + "'. Use its address or the name that it announces, or set a password"));
    }

    private Mono<Verdict> judge(Visitor visitor, List<String> command) {
        return verdicts.apply(visitor, command.toArray(String[]::new));
    }

    private static Mono<Void> forbid(String detail) {
        return Mono.error(new Problem(HttpStatus.FORBIDDEN, detail));
    }
}
