package io.russet.systemtests.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The cores that this process may use, and the two of them given to the servers and to the clients. */
record Cores(String all, int server, int client) {
    /** Reads a list such as {@code 0-3,8}. */
    static Cores parse(String list) {
        List<Integer> cores = new ArrayList<>();
        for (String range : list.split(",", -1)) {
            String[] ends = range.split("-", -1);
            IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                    .forEach(cores::add);
        }
        if (cores.size() < 2) {
            throw new IllegalStateException("two cores are needed, but only core " + list + " is available");
        }
        return new Cores(list, cores.get(0), cores.get(1));
    }
}
