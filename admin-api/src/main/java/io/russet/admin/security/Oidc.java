package io.russet.admin.security;

import io.russet.service.api.Problem;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtClaimNames;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.JwtReactiveAuthenticationManager;
import reactor.core.publisher.Mono;

/**
 * The properties for signing in with a provider's tokens.
 *
 * @param issuer empty if there is none
 * @param jwkSetUri empty to ask the issuer
 * @param rolesClaim its name, or a path such as {@code realm_access.roles}
 */
public record Oidc(
        @DefaultValue("") String issuer,
        @DefaultValue("") String audience,
        @DefaultValue("") String jwkSetUri,
        @DefaultValue("sub") String nameClaim,
        @DefaultValue("roles") String rolesClaim,
        @DefaultValue("russet-viewer") String viewerRole,
        @DefaultValue("russet-operator") String operatorRole) {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final String TRUSTED = "https://\\S+|http://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?(/\\S*)?";

    public Oidc {
        if (issuer.isEmpty() != audience.isEmpty()) {
            throw new IllegalArgumentException(
                    "issuer and audience go together, or tokens for any other service would be accepted");
        } else if (!issuer.isEmpty() && !(jwkSetUri.isEmpty() ? issuer : jwkSetUri).matches(TRUSTED)) {
            throw new IllegalArgumentException("the issuer's keys must come from an https address");
        }
    }

    ReactiveAuthenticationManager manager() {
        if (issuer.isEmpty()) {
            return token ->
                    Mono.error(new BadCredentialsException("No issuer of tokens is set up; sign in with a password"));
        }
        NimbusReactiveJwtDecoder decoder = (jwkSetUri.isEmpty()
                        ? NimbusReactiveJwtDecoder.withIssuerLocation(issuer)
                        : NimbusReactiveJwtDecoder.withJwkSetUri(jwkSetUri))
                .jwsAlgorithms(algorithms -> algorithms.addAll(List.of(SignatureAlgorithm.values())))
                .validateType(false)
                .build();
        decoder.setJwtValidator(new DelegatingOAuth2TokenValidator<>(
                new JwtTimestampValidator(),
                new JwtClaimValidator<Object>(JwtClaimNames.EXP, Objects::nonNull),
                new JwtIssuerValidator(issuer),
                new JwtAudienceValidator(audience)));
        JwtReactiveAuthenticationManager manager = new JwtReactiveAuthenticationManager(decoder);
        manager.setJwtAuthenticationConverter(jwt -> Mono.just(new JwtAuthenticationToken(
                jwt, authoritiesOf(jwt), String.valueOf(jwt.getClaims().getOrDefault(nameClaim, "unnamed")))));
        return token -> manager.authenticate(token)
                .timeout(PATIENCE)
                .onErrorMap(
                        e -> !(e instanceof OAuth2AuthenticationException),
                        e -> new Problem(
                                HttpStatus.SERVICE_UNAVAILABLE, "The keys of " + issuer + " cannot be fetched"));
    }

    private List<GrantedAuthority> authoritiesOf(Jwt jwt) {
        Object claim = jwt.getClaims().get(rolesClaim);
        if (claim == null) {
            claim = jwt.getClaims();
            for (String step : rolesClaim.split("\\.", -1)) {
                claim = claim instanceof Map<?, ?> map ? map.get(step) : null;
            }
        }
        Collection<?> roles = claim instanceof Collection<?> list
                ? list
                : claim instanceof String words ? List.of(words.split(" ", -1)) : List.of();
        return roles.contains(operatorRole)
                ? Role.OPERATOR.authorities()
                : roles.contains(viewerRole) ? Role.VIEWER.authorities() : List.of();
    }
}
