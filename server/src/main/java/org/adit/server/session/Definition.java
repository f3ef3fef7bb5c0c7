package org.adit.server.session;

import java.util.function.Function;

/** A built-in function, which takes from {@code fewest} to {@code most} arguments by position. */
record Definition(
        String name, String parameters, int fewest, int most, String purpose, Function<Invocation, Operand> body) {
    String usage() {
        return name + "(" + parameters + ")";
    }
}
