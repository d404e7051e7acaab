package io.russet.lua.vm;

import io.russet.lua.value.Counted;

/** A function. */
public abstract sealed class Callable extends Counted permits Closure, Native {
    Callable() {}
}
