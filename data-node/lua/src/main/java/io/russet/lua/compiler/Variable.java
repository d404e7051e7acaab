package io.russet.lua.compiler;

/** A local variable. One that an inner function uses lives in a box, which its register then holds. */
final class Variable {
    final String name;
    boolean used;
    boolean boxed;
    int register;

    Variable(String name) {
        this.name = name;
    }
}
