package io.russet.server.net;

import io.netty.channel.unix.Buffer;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Asks Linux to give a thread short turns on its core. The thread gets no more of the core for that, but when it wakes it
 * goes ahead of one with long turns, such as a compiler, instead of waiting up to 4 ms for the next scheduler tick.
 *
 * <p>It takes Linux 6.12 and Java 22, whose foreign functions are called by reflection as the code is built for 17.
 */
final class TimeSlice {
    private static final long SHORT_NANOS = 300_000;
    private static final int FIRST_JAVA = 22;

    /** The number of {@code sched_setattr} on each architecture. That of {@code sched_getattr} is the next. */
    private static final Map<String, Long> SET_ATTRIBUTES = Map.of("amd64", 314L, "aarch64", 274L);

    // The kernel's struct sched_attr.
    private static final int ATTRIBUTES_BYTES = 48;
    private static final int POLICY_OFFSET = 4;
    private static final int FLAGS_OFFSET = 8;
    private static final int RUNTIME_OFFSET = 24;
    private static final int SCHED_NORMAL = 0;
    private static final long SCHED_FLAG_RESET_ON_FORK = 1;

    private static final int SYSCALL_ARGUMENTS = 5;

    private TimeSlice() {}

    /** The kernel's number for the calling thread, if it tells. */
    static OptionalLong currentThread() {
        try {
            return OptionalLong.of(Long.parseLong(Files.readSymbolicLink(Path.of("/proc/thread-self"))
                    .toFile()
                    .getName()));
        } catch (IOException | UnsupportedOperationException | NumberFormatException e) {
            return OptionalLong.empty();
        }
    }

    /** Returns whether the kernel took the request. Threads that this one starts have turns of the usual length. */
    static boolean shorten(long thread) {
        Long set = SET_ATTRIBUTES.get(System.getProperty("os.arch"));
        if (set == null || Runtime.version().feature() < FIRST_JAVA) {
            return false;
        }
        ByteBuffer attributes = ByteBuffer.allocateDirect(ATTRIBUTES_BYTES).order(ByteOrder.nativeOrder());
        try {
            MethodHandle syscall = syscall();
            long address = Buffer.memoryAddress(attributes);
            if ((long) syscall.invokeExact(set + 1, thread, address, (long) ATTRIBUTES_BYTES, 0L) != 0
                    || attributes.getInt(POLICY_OFFSET) != SCHED_NORMAL) {
                return false;
            }
            attributes.putLong(FLAGS_OFFSET, SCHED_FLAG_RESET_ON_FORK).putLong(RUNTIME_OFFSET, SHORT_NANOS);
            return (long) syscall.invokeExact((long) set, thread, address, 0L, 0L) == 0;
        } catch (Throwable refused) {
            return false;
        } finally {
            Reference.reachabilityFence(attributes);
        }
    }

    /** The C library's {@code syscall}, with longs for its arguments and result. */
    private static MethodHandle syscall() throws ReflectiveOperationException {
        Class<?> linkerType = foreign("Linker");
        Class<?> layoutType = foreign("MemoryLayout");
        Class<?> descriptorType = foreign("FunctionDescriptor");
        Object linker = linkerType.getMethod("nativeLinker").invoke(null);
        Object library = linkerType.getMethod("defaultLookup").invoke(linker);
        Optional<?> function = (Optional<?>)
                foreign("SymbolLookup").getMethod("find", String.class).invoke(library, "syscall");
        Object word = foreign("ValueLayout").getField("JAVA_LONG").get(null);
        Object[] words = (Object[]) Array.newInstance(layoutType, SYSCALL_ARGUMENTS);
        Arrays.fill(words, word);
        Object descriptor =
                descriptorType.getMethod("of", layoutType, words.getClass()).invoke(null, word, words);
        Object noOptions = Array.newInstance(foreign("Linker$Option"), 0);
        return (MethodHandle) linkerType
                .getMethod("downcallHandle", foreign("MemorySegment"), descriptorType, noOptions.getClass())
                .invoke(linker, function.orElseThrow(), descriptor, noOptions);
    }

    private static Class<?> foreign(String name) throws ClassNotFoundException {
        return Class.forName("java.lang.foreign." + name);
    }
}
