package io.russet.lua.vm;

import io.russet.lua.value.Counted;
import org.jspecify.annotations.Nullable;

/** A call in progress. Frames are on the heap, so a Lua function that calls another takes nothing of the thread's stack. */
public abstract sealed class Frame extends Counted permits LuaFrame, Args {
    static final int BYTES = 72;

    final @Nullable Frame caller;
    final int depth;

    Frame(@Nullable Frame caller) {
        this.caller = caller;
        depth = caller == null ? 1 : caller.depth + 1;
    }

    /** The frame so many calls up, or null. One that a tail call has replaced is there, but says nothing. */
    public final @Nullable Frame up(int levels) {
        Frame frame = this;
        long left = levels;
        while (left > 0 && frame != null) {
            long replaced = frame instanceof LuaFrame lua ? lua.tailCalls : 0;
            if (left <= replaced) {
                return new Args(null, null, Values.NONE, 0, 0);
            }
            left -= replaced + 1;
            frame = frame.caller;
        }
        return frame;
    }

    /** What a message about it begins with, which for a native function is nothing. */
    public abstract String position();
}
