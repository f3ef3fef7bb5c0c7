package org.adit.server.mining.objective.quality;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;

/** Every quality, by name. */
public final class Qualities {
    public static final Quality Z = new ZScore();
    public static final Quality WRACC = new Wracc();
    public static final Quality CONFIDENCE = new Confidence();

    private static final Map<String, String> OTHER_NAMES =
            Map.of("chisquared", "chi2", "chisquare", "chi2", "informationgain", "infogain", "gain", "infogain");

    private Qualities() {}

    /** The exponent is that of {@code power}. */
    public static List<Quality> all(double exponent) {
        return List.of(Z, WRACC, CONFIDENCE, new Lift(), new ChiSquared(), new InformationGain(), new Power(exponent));
    }

    public static Quality named(String typed, double exponent) {
        String name = typed.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
        return all(exponent).stream()
                .filter(quality -> quality.name().equals(OTHER_NAMES.getOrDefault(name, name)))
                .findFirst()
                .orElseThrow(() -> new AditException(
                        ErrorCode.BAD_ARGUMENT,
                        "--quality must be one of "
                                + all(exponent).stream().map(Quality::name).collect(Collectors.joining(", "))
                                + ", not '" + Wording.shorten(typed) + "'"));
    }
}
