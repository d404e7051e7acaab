package io.russet.server.observe;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/** Hides the passwords in a request that is about to be shown. */
final class Redaction {
    private static final String HIDDEN = "(redacted)";
    private static final int FIRST_MIGRATE_OPTION = 6;
    private static final List<String> SECRET_DIRECTIVES = List.of(
            "requirepass",
            "masterauth",
            "masteruser",
            "sentinel-pass",
            "sentinel-user",
            "tls-key-file-pass",
            "tls-client-key-file-pass");

    private Redaction() {}

    static List<Bytes> of(Command command, List<Bytes> request) {
        List<Bytes> shown = new ArrayList<>(request);
        switch (command.fullName()) {
            case "auth" -> hide(shown, 1, shown.size());
            case "acl|setuser", "acl|getuser", "acl|deluser" -> hide(shown, 2, shown.size());
            // These quote another request, which may be any of the others.
            case "acl|dryrun" -> hide(shown, 4, shown.size());
            case "command|getkeys", "command|getkeysandflags" -> hide(shown, 3, shown.size());
            case "hello" -> hideAfter(shown, 1, word -> word.is("auth") ? 2 : 0);
            case "migrate" ->
                hideAfter(shown, FIRST_MIGRATE_OPTION, word -> word.is("auth") ? 1 : word.is("auth2") ? 2 : 0);
            case "config|set" ->
                hideAfter(shown, 2, word -> SECRET_DIRECTIVES.stream().anyMatch(word::is) ? 1 : 0);
            default -> {}
        }
        return shown;
    }

    /** Any word may be a keyword, even one that is another's value: a malformed request has its password hidden too. */
    private static void hideAfter(List<Bytes> words, int from, ToIntFunction<Bytes> secretsAfter) {
        for (int i = words.size() - 1; i >= from; i--) {
            hide(words, i + 1, secretsAfter.applyAsInt(words.get(i)));
        }
    }

    private static void hide(List<Bytes> words, int from, int count) {
        for (int i = from; i < words.size() && i - from < count; i++) {
            words.set(i, Bytes.latin1(HIDDEN));
        }
    }
}
