package org.adit.bench;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An executable of Borgelt's eclat or fpgrowth, or of LCM. */
record NativeMiner(Path executable) {
    private static final Pattern BORGELT_COUNT = Pattern.compile("\\[(\\d+) set\\(s\\)]");
    private static final Pattern LCM_COUNT = Pattern.compile("(?m)^(\\d+)$");

    String name() {
        return String.valueOf(executable.getFileName());
    }

    private boolean isLcm() {
        return name().toLowerCase(Locale.ROOT).contains("lcm");
    }

    /** LCM counts the empty set, and Borgelt's miners leave out the set of the items that every basket holds. */
    long count(Path file, int minCount, boolean hasUniversalItem) {
        String output = isLcm() ? run("F", file, minCount) : run("-s-" + minCount, file);
        long reported = (isLcm() ? LCM_COUNT : BORGELT_COUNT)
                .matcher(output)
                .results()
                .findFirst()
                .map(found -> Long.parseLong(found.group(1)))
                .orElseThrow(() -> new IllegalStateException(name() + " printed no count: " + output));
        return reported + (isLcm() ? -1 : hasUniversalItem ? 1 : 0);
    }

    void list(Path file, int minCount, Path target) {
        if (isLcm()) {
            run("Ff_", file, minCount, target);
        } else {
            run("-s-" + minCount, "-v (%a)", file, target);
        }
    }

    private String run(Object... arguments) {
        return ProcessRun.outputOf(
                new ProcessBuilder(Stream.concat(Stream.of(executable.toAbsolutePath()), Stream.of(arguments))
                                .map(Object::toString)
                                .toList())
                        .redirectErrorStream(true));
    }
}
