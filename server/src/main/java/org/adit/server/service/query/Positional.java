package org.adit.server.service.query;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a component of a query a required argument. Arguments go to these components in order, and a {@code
 * List<String>} takes all that are left.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Positional {
    /** What help calls it, such as {@code FILE}. */
    String label();

    /** Whether the command line allows options between the values of a list. */
    boolean scattered() default false;

    String help();
}
