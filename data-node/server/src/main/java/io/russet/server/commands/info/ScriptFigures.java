package io.russet.server.commands.info;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.script.Functions;
import io.russet.server.script.Scripts;

/** What scripts and functions take. That is on the Java heap, so it is no part of {@code used_memory}. */
public record ScriptFigures(Scripts scripts, Functions functions) {
    void memory(Fields fields) {
        long forScripts = scripts.luaBytes();
        long forFunctions = functions.luaBytes();
        long sources = functions.sources().stream().mapToLong(Bytes::length).sum();
        fields.putSize("used_memory_lua", forScripts);
        fields.put("used_memory_vm_eval", forScripts);
        fields.put("used_memory_scripts_eval", scripts.cache().bytes());
        fields.put("number_of_cached_scripts", scripts.cache().size());
        fields.put("number_of_functions", functions.functionCount());
        fields.put("number_of_libraries", functions.libraries().size());
        fields.put("used_memory_vm_functions", forFunctions);
        fields.putSize("used_memory_vm_total", forScripts + forFunctions);
        fields.put("used_memory_functions", sources);
        fields.putSize("used_memory_scripts", scripts.cache().bytes() + sources);
    }

    void stats(Fields fields) {
        fields.put("evicted_scripts", scripts.cache().evictions());
    }
}
