package io.russet.sentinel.app.api;

import io.russet.protocol.bytes.Bytes;
import io.russet.sentinel.view.SentinelView;
import io.russet.server.access.Verdict;
import io.russet.server.access.Visitor;
import io.russet.service.api.Caller;
import io.russet.service.api.Judge;
import io.russet.service.api.Problem;
import java.util.List;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;

/** Judges a request as the command that does the same, by the Sentinel's ACL users and protected mode. */
record AclJudge(Inquiries inquiries) implements Judge {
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
                Mono.error(Caller.notSignedIn("Sign in with the name and password of one of this Sentinel's users"));
            case FORBIDDEN ->
                forbid("This user has no permission to run the '" + String.join("|", command.subList(0, 2))
                        + "' command");
            case PROTECTED_MODE ->
                forbid(
                        "The Sentinel is in protected mode: it has no password, so it serves only its own machine. Set a password, or protected-mode no");
        });
    }

    /** The caller's own credentials prove nothing here, as a user without a password accepts any. */
    @Override
    public Mono<Void> acceptName(Caller caller, String hostName) {
        return judge(new Visitor(caller.address(), null, Bytes.utf8("")), ANYTHING)
                .filter(anonymous -> anonymous != Verdict.NOT_SIGNED_IN)
                .flatMap(open -> inquiries.view())
                .filter(view -> !announces(view, hostName))
                .flatMap(view -> forbid("The Sentinel has no password, so it does not answer to the name '" + hostName
                        + "'. Use its address or the name that it announces, or set a password"));
    }

    private static boolean announces(SentinelView view, String hostName) {
        return view.groups().stream()
                .anyMatch(group -> group.sentinels().get(0).host().equalsIgnoreCase(hostName));
    }

    private Mono<Verdict> judge(Visitor visitor, List<String> command) {
        return inquiries.ask(sentinel -> sentinel.node().judge(visitor, command.toArray(String[]::new)));
    }

    private static Mono<Void> forbid(String detail) {
        return Mono.error(new Problem(HttpStatus.FORBIDDEN, detail));
    }
}
