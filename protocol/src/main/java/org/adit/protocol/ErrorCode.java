package org.adit.protocol;

/** The kind of a failure. Names are stable; messages are not. */
public enum ErrorCode {
    /** An option or argument that is absent, malformed or out of range. */
    BAD_ARGUMENT,
    /** A condition or a statement that cannot be parsed. */
    SYNTAX,
    /** A name that is no temporary, table or function. */
    UNKNOWN_NAME,
    UNKNOWN_FUNCTION,
    UNKNOWN_TABLE,
    UNKNOWN_COLUMN,
    /** A value or an operation that does not fit the type of its column. */
    TYPE_MISMATCH,
    /** A target that leaves nothing to explain. */
    BAD_TARGET,
    /** An input file that is absent, empty or malformed. */
    BAD_INPUT,
    /** A request past one of the {@link Limits}. */
    LIMIT,
    /** Stored data that fails its checks. */
    CORRUPT,
    FORMAT_TOO_OLD,
    FORMAT_TOO_NEW,
    /** Another process is writing to the data folder. */
    LOCKED,
    DISK_FULL,
    IO,
    OUT_OF_MEMORY,
    CANCELLED,
    TIMEOUT,
    /** Rows of different tables, or of different versions of one, in one operation. */
    VERSION_MISMATCH,
    /** The token is absent or wrong. */
    UNAUTHORIZED,
    /** A file that the server may not read. */
    FORBIDDEN,
    /** The client cannot reach the server, or cannot understand it. */
    CONNECTION,
    /** A fault of Adit's own. */
    INTERNAL
}
