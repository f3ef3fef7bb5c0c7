package org.adit.server.service.source;

import java.util.EnumSet;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;

/** Warns where a timestamp is compared with a bare date, which means its midnight and so splits the day off that was probably meant. */
public final class MidnightBounds {
    private static final Pattern BARE_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(?![T ]\\d)");
    private static final Set<Operator> SPLITTING =
            EnumSet.of(Operator.EQUAL, Operator.AT_MOST, Operator.ABOVE, Operator.IN);

    private MidnightBounds() {}

    static boolean mayBeIn(String typed) {
        return BARE_DATE.matcher(typed).find();
    }

    /** {@code typed} is the text that the cover was read from. */
    public static void warn(String typed, Cover cover, Reporter reporter) {
        Set<String> dates =
                BARE_DATE.matcher(typed).results().map(MatchResult::group).collect(Collectors.toSet());
        cover.allConditions()
                .filter(condition -> SPLITTING.contains(condition.operator())
                        && condition.values().getFirst() instanceof Value.Timestamp time
                        && time.epochMicros() % Value.Timestamp.MICROS_PER_DAY == 0
                        && dates.stream().anyMatch(time.toString()::startsWith))
                .findFirst()
                .ifPresent(condition -> reporter.warn(condition.column()
                        + " has times of day, and a date beside it means that day's first moment; to take whole days, compare date("
                        + Quoting.name(condition.column()) + ")"));
    }
}
