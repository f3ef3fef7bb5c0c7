package org.adit.server.ingest.source;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/** Refuses a query of several statements, in which one could end the read-only transaction and the next could write. */
final class SingleStatement {
    private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$([\\p{L}_][\\p{L}\\d_]*)?\\$");

    private final String sql;
    private final DatabaseKind kind;
    private int at;
    private int end;

    private SingleStatement(String sql, DatabaseKind kind) {
        this.sql = sql;
        this.kind = kind;
        this.end = sql.length();
    }

    /**
     * The statement without its semicolon and any comment after that.
     *
     * @param backslashEscapes whether the database takes a backslash in an ordinary string as an escape. */
    static String of(String sql, DatabaseKind kind, boolean backslashEscapes) {
        SingleStatement scanner = new SingleStatement(sql, kind);
        if (scanner.hasSecondStatement(backslashEscapes)) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "--query must be one statement; leave out what follows its first semicolon");
        }
        return sql.substring(0, scanner.end);
    }

    private boolean hasSecondStatement(boolean backslashEscapes) {

        while (at < sql.length()) {
            char c = sql.charAt(at);
            if (skipComment()) {
                continue;
            }
            if (c == ';' || Character.isWhitespace(c)) {
                end = c == ';' ? Math.min(end, at) : end;
                at++;
            } else if (end < at) {
                return true;
            } else {
                skipToken(c, backslashEscapes);
            }
        }
        return false;
    }

    private boolean skipComment() {
        if (sql.startsWith("--", at) || (kind == DatabaseKind.MYSQL && sql.charAt(at) == '#')) {
            while (at < sql.length() && sql.charAt(at) != '\n' && sql.charAt(at) != '\r') {
                at++;
            }
            return true;
        }
        if (!sql.startsWith("/*", at)) {
            return false;
        }
        int depth = 0;
        do {
            boolean opens = sql.startsWith("/*", at) && (depth == 0 || kind == DatabaseKind.POSTGRESQL);
            boolean closes = sql.startsWith("*/", at);
            depth += opens ? 1 : closes ? -1 : 0;
            at += opens || closes ? 2 : 1;
        } while (depth > 0 && at < sql.length());
        return true;
    }

    private void skipToken(char c, boolean backslashEscapes) {
        Matcher dollars = DOLLAR_QUOTE.matcher(sql).region(at, sql.length());
        if (c == '\'' || c == '"' || (c == '`' && kind != DatabaseKind.POSTGRESQL)) {
            skipQuoted(c, backslashEscapes && (c == '\'' || (c == '"' && kind == DatabaseKind.MYSQL)));
        } else if (c == '[' && kind == DatabaseKind.SQLITE) {
            skipQuoted(']', false);
        } else if (kind == DatabaseKind.POSTGRESQL && sql.regionMatches(true, at, "e'", 0, 2)) {
            at++;
            skipQuoted('\'', true);
        } else if (kind == DatabaseKind.POSTGRESQL && dollars.lookingAt()) {
            int end = sql.indexOf(dollars.group(), dollars.end());
            at = end < 0 ? sql.length() : end + dollars.group().length();
        } else {
            // A name is taken whole, because an e or a dollar sign inside it opens no string.
            boolean isName = Character.isLetter(c) || c == '_' || c > 127;
            do {
                at++;
            } while (isName
                    && at < sql.length()
                    && (Character.isLetterOrDigit(sql.charAt(at))
                            || "_$".indexOf(sql.charAt(at)) >= 0
                            || sql.charAt(at) > 127));
        }
    }

    private void skipQuoted(char closing, boolean backslashEscapes) {
        for (at++; at < sql.length(); at++) {
            if (backslashEscapes && sql.charAt(at) == '\\') {
                at++;
            } else if (sql.charAt(at) == closing && (++at == sql.length() || sql.charAt(at) != closing)) {
                return;
            }
        }
    }
}
