package org.adit.server.service.query;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a component of a query an option, and is its only definition: the command line, statements, the JSON route and
 * their help all follow from it.
 *
 * <p>The component is a {@code boolean} for a switch, a {@code List<String>} for an option that may be repeated, or
 * else a whole number, an enum or a {@code String}. Without a default, an absent option is false, empty, 0 or null.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Option {
    /** Such as {@code --min-cover}, which a statement writes as {@code min_cover}. */
    String flag();

    /** A second flag with the same meaning. */
    String alias() default "";

    /** What stands for the value in help, such as {@code N}. A switch has none. */
    String label() default "";

    boolean required() default false;

    /** The value if the option is absent, as a user would type it. */
    String byDefault() default "";

    /** If set, the command line accepts the flag without a value, and takes this one. */
    String whenAlone() default "";

    /** The place in help. Options with the same number keep the order of their components. */
    int order();

    String help();
}
