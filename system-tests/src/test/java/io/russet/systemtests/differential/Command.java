package io.russet.systemtests.differential;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A command's name and arguments, with one char for each byte. */
record Command(List<String> words) {
    static Command of(String... words) {
        return new Command(List.of(words));
    }

    String name() {
        return word(0).toUpperCase(Locale.ROOT);
    }

    /** Whether the name is one of these, which are separated by spaces. */
    boolean is(String names) {
        return (" " + names + " ").contains(" " + name() + " ");
    }

    int size() {
        return words.size();
    }

    /** The empty string if there is no such word. */
    String word(int index) {
        return index < words.size() ? words.get(index) : "";
    }

    boolean has(String option) {
        return words.stream().skip(1).anyMatch(option::equalsIgnoreCase);
    }

    /** The word after each use of an option. */
    List<String> valuesOf(String option) {
        return IntStream.range(1, size() - 1)
                .filter(i -> word(i).equalsIgnoreCase(option))
                .mapToObj(i -> word(i + 1))
                .toList();
    }

    Object[] arguments() {
        return words.stream().map(Bytes::latin1).toArray();
    }

    /** As it would be typed into redis-cli. */
    @Override
    public String toString() {
        return words.stream()
                .map(word -> word.matches("[\\w.:*+#>(\\[-]+") ? word : new Resp.Bulk(Bytes.latin1(word)).toString())
                .collect(Collectors.joining(" "));
    }
}
