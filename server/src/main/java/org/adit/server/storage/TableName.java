package org.adit.server.storage;

import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;

/** The name of a stored table. It is also a folder's name, so it can never be a path. */
public record TableName(String text) {
    private static final Pattern ALLOWED = Pattern.compile("[\\p{L}\\p{Nd}_][\\p{L}\\p{Nd}_-]*");

    public TableName {
        if (!isValid(text)) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "'" + Wording.shorten(text) + "' cannot be a table name: a name is not a path, and has up to "
                            + Limits.MAX_TABLE_NAME_LENGTH + " letters, digits, _ and -; try " + suggestFor(text));
        }
    }

    public static boolean isValid(String text) {
        return text.length() <= Limits.MAX_TABLE_NAME_LENGTH
                && ALLOWED.matcher(text).matches();
    }

    /** A valid name made from the last part of a path. */
    public static String suggestFor(String path) {
        String file = path.replaceFirst("/+$", "");
        String stem = Spelling.composed(file.substring(file.lastIndexOf('/') + 1))
                .replaceFirst("(?i)\\.[^.]*(\\.(gz|zip))?$", "");
        String name = stem.replaceAll("[^\\p{L}\\p{Nd}_-]+", "_").replaceFirst("^-+", "");
        String shortened = name.substring(0, Math.min(name.length(), Limits.MAX_TABLE_NAME_LENGTH));
        return isValid(shortened) ? shortened : "data";
    }

    @Override
    public String toString() {
        return text;
    }
}
