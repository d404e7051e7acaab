package io.russet.lua.compiler;

/** Where an operand came from, for an error to say: a {@code local}, {@code global}, {@code field} and so on. */
public record Origin(String kind, String name) {
    static final String METHOD = "method";

    public boolean isMethod() {
        return kind.equals(METHOD);
    }

    @Override
    public String toString() {
        return kind + " '" + name + "'";
    }
}
