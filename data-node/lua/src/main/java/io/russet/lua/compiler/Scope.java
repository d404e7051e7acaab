package io.russet.lua.compiler;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names that are visible in a function while it is parsed. */
final class Scope {
    private static final int MAX_LOCALS = 200;
    private static final int MAX_UPVALUES = 60;

    final @Nullable Scope outer;
    final List<Variable> upvalues = new ArrayList<>();
    boolean takesVarargs;
    boolean usesVarargs;
    int loops;

    private final List<Variable> visible = new ArrayList<>();
    private final Lexer lexer;
    private final int line;

    Scope(@Nullable Scope outer, Lexer lexer, int line) {
        this.outer = outer;
        this.lexer = lexer;
        this.line = line;
    }

    Variable declare(String name) {
        requireRoom(visible, MAX_LOCALS, "local variables");
        Variable variable = new Variable(name);
        visible.add(variable);
        return variable;
    }

    int size() {
        return visible.size();
    }

    /** Ends a block that began at this size. */
    void shrinkTo(int size) {
        visible.subList(size, visible.size()).clear();
    }

    /** Null for a global. */
    @Nullable
    Variable find(String name) {
        for (int i = visible.size() - 1; i >= 0; i--) {
            if (visible.get(i).name.equals(name)) {
                visible.get(i).used = true;
                return visible.get(i);
            }
        }
        Variable variable = outer == null ? null : outer.find(name);
        if (variable != null && !upvalues.contains(variable)) {
            requireRoom(upvalues, MAX_UPVALUES, "upvalues");
            variable.boxed = true;
            upvalues.add(variable);
        }
        return variable;
    }

    private void requireRoom(List<Variable> variables, int limit, String what) {
        if (variables.size() == limit) {
            throw lexer.error((outer == null ? "main function" : "function at line " + line) + " has more than " + limit
                    + " " + what);
        }
    }
}
