package org.adit.server.ingest.source;

import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.jspecify.annotations.Nullable;

/** A database to read from. Its address holds no password, so it can be shown. */
public final class Database {
    public static final String PASSWORD_VARIABLE = "ADIT_DB_PASSWORD";

    private static final String USER_VARIABLE = "ADIT_DB_USER";
    /** As a parameter, before a host, or in Oracle's user/password@host. */
    private static final Pattern WITH_PASSWORD = Pattern.compile(
            "(?is)jdbc:(?:.*?(?:password|passwd|pwd)\\s*=|[\\w:]*+//[^/?@\\s]*:[^/?\\s]*@|oracle:\\w+:[^/@\\s]+/[^@\\s]+@)");

    private final String url;
    private final @Nullable String user;
    private final @Nullable String password;
    private final @Nullable String zone;

    /** Takes the user's name, if the address has none, and the password from the environment. */
    public Database(String url, String passwordVariable, Map<String, String> environment) {
        refusePassword(url);
        this.url = url;
        this.user = environment.get(USER_VARIABLE);
        this.zone = environment.get("PGTZ");
        this.password = environment.getOrDefault(
                passwordVariable, url.startsWith("jdbc:postgresql:") ? environment.get("PGPASSWORD") : null);
    }

    public static boolean isAddress(String name) {
        return name.startsWith("jdbc:");
    }

    /** Whether an address with a password is anywhere in the text. */
    public static boolean showsPassword(String text) {
        int first = text.indexOf("jdbc:");
        return first >= 0
                && WITH_PASSWORD.matcher(text).region(first, text.length()).lookingAt();
    }

    public static void refusePassword(String text) {
        if (showsPassword(text)) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "a database address must not hold a password; put it in the environment variable "
                            + PASSWORD_VARIABLE);
        }
    }

    public String url() {
        return url;
    }

    /** The time zone that the user has chosen for PostgreSQL's sessions. */
    @Nullable
    String zone() {
        return zone;
    }

    Properties login() {
        Properties login = new Properties();
        if (user != null) {
            login.put("user", user);
        }
        if (password != null) {
            login.put("password", password);
        }
        return login;
    }

    /** A driver's message, without the password. */
    String censor(String message) {
        return password == null || password.isEmpty() ? message : message.replace(password, "***");
    }
}
